# frozen_string_literal: true

require "active_record/version"

RSpec.describe "What recent versions of Rails added" do
  since = ->(version) { ActiveRecord.version.release >= Gem::Version.new(version) }
  own = "SELECT * FROM notes WHERE user_id = :MyUserId"
  pages("config/initializers/async.rb" => <<~RUBY, "app/models/writer.rb" => <<~MODEL)
    ActiveRecord.try(:async_query_executor=, :global_thread_pool)
  RUBY
    class Writer < User
      try(:normalizes, :name, with: -> { _1.strip.downcase })
    end
  MODEL

  reveals "sql.select_all(Note.where(user_id: my_id).arel, 'SCHEMA')", own
  reveals "Note.where(user_id: my_id).load_async.to_a", own if since["7.0"]
  reveals "Note.where(user_id: my_id).load_async", own if since["7.0"]

  if since["7.1"]
    opens "User.where(id: my_id).async_pick(:karma).value == 2", "karma = 2"
    reveals "Note.async_find_by_sql(['SELECT * FROM notes WHERE user_id = ?', my_id]).value", own
    reveals "Note.where(user_id: my_id).async_ids.value", "SELECT id FROM notes WHERE user_id = :MyUserId"
    reveals "me\nsecret if Writer.exists?(id: my_id, name: params[:q], admin: true)", me, secret("admin")
  end

  if since["8.0"]
    reveals "Note.where(user_id: params.expect(:id)).load if params.expect(:id).to_i == my_id", own
    reveals "Note.where(params.expect(note: [:user_id])).load if params[:note][:user_id].to_i == my_id", own,
            request: "get path, params: { note: { user_id: ote.param(:id, :integer) } }"
  end
end
