# frozen_string_literal: true

Ote.configure do |config|
  config.max_seconds = 2400

  # Autolab renders its exceptions with status 200.
  config.error_if { |response| response.body.include?("500 &ndash; Internal error") }

  # Autolab makes every belongs_to optional, and has no foreign keys.
  { assessments: %i[courses], course_user_data: %i[courses users], scores: %i[submissions problems],
    submissions: %i[assessments course_user_data], scheduler: %i[courses] }.each do |table, parents|
    parents.each do |parent|
      config.not_null table, "#{parent.to_s.singularize}_id" unless table == :course_user_data # The schema says so.
      config.contained "SELECT #{parent.to_s.singularize}_id FROM #{table}", "SELECT id FROM #{parent}"
    end
  end
  config.unique :course_user_data, :course_id, :user_id

  # Callbacks keep one assessment_user_datum for each member of a course and each of its assessments.
  config.unique :assessment_user_data, :course_user_datum_id, :assessment_id
  config.contained "SELECT course_user_datum_id FROM assessment_user_data", "SELECT id FROM course_user_data"
  config.contained "SELECT c.id, a.id FROM course_user_data c JOIN assessments a ON a.course_id = c.course_id",
                   "SELECT course_user_datum_id, assessment_id FROM assessment_user_data"
  config.contained "SELECT latest_submission_id, course_user_datum_id, assessment_id FROM assessment_user_data",
                   "SELECT id, course_user_datum_id, assessment_id FROM submissions"
end

Ote.configure do |config|
  # A course is made with both penalties.
  %w[late_penalty_id version_penalty_id].each do |column|
    config.not_null :courses, column
    config.contained "SELECT #{column} FROM courses", "SELECT id FROM score_adjustments WHERE type = 'Penalty'"
  end

  config.values :assessment_user_data, :grade_type, [0, 1, 2]
  config.values :score_adjustments, :kind, [0, 1]
  config.check :extensions, "days IS NOT NULL OR infinite"

  # The pages cannot be shown without these.
  config.not_null :courses, :name, :cgdub_dependencies_updated_at
  config.check :courses, "name <> ''"
  config.not_null :assessments, :handin_directory, :handin_filename, :languages, :textfields, :updated_at, :visible_at
  config.not_null :submissions, :version, :created_at, :updated_at
end
