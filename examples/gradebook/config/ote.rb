# frozen_string_literal: true

Ote.configure do |config|
  # Grades are only ever entered for people in the course, but no validation says so.
  config.contained Grade.select(:student_id, :course_id), Role.select(:user_id, :course_id)
end
