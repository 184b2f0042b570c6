# frozen_string_literal: true

Ote.configure do |config|
  # A callback enrols every new user in the default path, which the seeds make.
  config.not_null :users, :path_id
  config.contained "SELECT path_id FROM users", "SELECT id FROM paths"

  # The controller gives a completion the course of its lesson.
  config.not_null :lesson_completions, :course_id, :created_at
  config.contained "SELECT lesson_id, course_id FROM lesson_completions",
                   "SELECT l.id, s.course_id FROM lessons l JOIN sections s ON s.id = l.section_id"

  # The pages cannot be shown without these.
  config.not_null :lessons, :content
  config.not_null :sections, :title
  config.not_null :courses, :title

  # The seeds give each of these its parent, and a link cannot be made without it.
  config.not_null :courses, :path_id
  config.contained "SELECT path_id FROM courses", "SELECT id FROM paths"
  config.contained "SELECT section_id FROM lessons", "SELECT id FROM sections"
  config.contained "SELECT course_id FROM sections", "SELECT id FROM courses"
end
