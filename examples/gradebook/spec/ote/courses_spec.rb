# frozen_string_literal: true

require "rails_helper"
require "ote/rspec"

RSpec.describe "Courses", type: :request do
  let(:course_id) { ote.param(:course_id, :integer) }

  before { ote.session(user_id: ote.user_id) }

  handler "courses#index" do
    get "/courses"
  end

  handler "announcements#index" do
    get "/courses/#{course_id}/announcements"
  end

  handler "announcements#destroy" do
    delete "/courses/#{course_id}/announcements/#{ote.param(:id, :integer)}"
  end

  handler "grades#index" do
    get "/courses/#{course_id}/grades"
  end

  handler "results#show" do
    get "/courses/#{course_id}/result"
  end
end
