# frozen_string_literal: true

Ote.configure do |config|
  # A callback enrols every new user in the default path, which the seeds make.
  config.not_null :users, :path_id
  config.contained "SELECT path_id FROM users", "SELECT id FROM paths"

  # The pages cannot be shown without these.
  config.not_null :lessons, :content
  config.not_null :sections, :title
  config.not_null :courses, :title
end
