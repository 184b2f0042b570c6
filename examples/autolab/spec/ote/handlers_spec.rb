# frozen_string_literal: true

require "rails_helper"
require "ote/rspec"

RSpec.describe "Autolab", type: :request do
  before { sign_in ote.user(User) }

  let(:course) { "/courses/#{ote.param(:course_name)}" }
  let(:assessment) { "#{course}/assessments/#{ote.param(:assessment_name)}" }

  handler "assessments#show" do
    get assessment
  end

  handler "assessments#viewGradesheet" do
    get "#{assessment}/viewGradesheet"
  end

  handler "assessments#index" do
    get "#{course}/assessments"
  end

  handler "submissions#download" do
    get "#{assessment}/submissions/#{ote.param(:id, :integer)}/download"
  end

  handler "courses#index" do
    get "/courses"
  end

  handler "metrics#get_num_pending_instances" do
    get "#{course}/metrics/get_num_pending_instances"
  end
end
