# frozen_string_literal: true

Ote.configure do |config|
  # A callback enrols every new user in the default path.
  config.not_null :users, :path_id
  config.contained "SELECT path_id FROM users", "SELECT id FROM paths"

  # The seeds, which are the only source of these rows, always give them.
  config.not_null :lessons, :content
  config.not_null :sections, :title
  config.not_null :courses, :title
end
