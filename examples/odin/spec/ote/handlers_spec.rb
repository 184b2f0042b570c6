# frozen_string_literal: true

require "rails_helper"
require "ote/rspec"

RSpec.describe "The Odin Project", type: :request do
  before { sign_in ote.user(User) }

  handler "lessons#show" do
    get "/paths/#{ote.param(:path_id)}/courses/#{ote.param(:course_id)}/lessons/#{ote.param(:id)}"
  end

  handler "courses#show" do
    get "/paths/#{ote.param(:path_id)}/courses/#{ote.param(:id)}"
  end

  handler "project_submissions#index" do
    get "/lessons/#{ote.param(:lesson_id, :integer)}/project_submissions"
  end

  handler "users#show" do
    get "/dashboard"
  end

  handler "paths#index" do
    get "/paths"
  end

  handler "sitemap#index" do
    get "/sitemap"
  end
end
