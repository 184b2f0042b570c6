# frozen_string_literal: true

# Only Ote loads this file. `rake ote:constraints` lists what is derived from the schema and the models.
Ote.configure do |config|
  # This cookie names a row, which belongs to the signed-in user.
  config.session_cookie :session_token, Session, column: :token

  # A message is plain text, and an attachment is a picture. What a mention, an embed or a video reads is not covered.
  config.sample :action_text_rich_texts, :body, "Plain text"
  config.sample :active_storage_blobs, :content_type, "image/png"
  config.sample :active_storage_blobs, :metadata, { width: 1600, height: 900 }

  # Seconds for one handler.
  config.max_seconds = 600
end
