# frozen_string_literal: true

require "rails_helper"
require "ote/rspec"

# Generated rows have no files. The real paths are still worked out, since that reads rows.
Assessment.prepend(Module.new do
  def config_file_path = super && "AssessmentBase"
  def config_module = config_file_path && Module.new
end)
Submission.prepend(Module.new { def handin_file_path = super && __FILE__ })
CustomLogger.prepend(Module.new { define_method(:setLogPath) { |_path| resetPath } })
require "archive"
Archive.define_singleton_method(:get_archive_type) { |_path| "text/plain" }

# The cache holds only what these models would compute again. Under a constant key, Ote makes up no hit.
{ AssessmentUserDatum => :cgdub_cache_key, CourseUserDatum => :ggl_cache_key, Submission => :raw_score_cache_key }
  .each { |model, name| model.prepend(Module.new { define_method(name) { |*given| super(*given) && name.to_s } }) }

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
