# frozen_string_literal: true

# Only Ote loads this file. `rake ote:constraints` lists what is derived from the schema and the models.
Ote.configure do |config|
  # This cookie names a row, which belongs to the signed-in user.
  config.session_cookie :session_token, Session, column: :token

  # What else holds in every database, so that no impossible row is tried:
  # config.not_null Post, :published_at
  # config.values Role, :permissions, [[], [:read]]

  # Seconds for one handler.
  config.max_seconds = 600
end
