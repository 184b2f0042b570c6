# frozen_string_literal: true

RSpec.describe "The write policy" do
  mine = "Post.where(user_id: my_id).find(params[:id])"
  models = Requests.models("Folder" => "has_many :pages, dependent: :destroy; accepts_nested_attributes_for :pages",
                           "Page" => "belongs_to :folder, optional: true; validates :name, presence: true",
                           "Shelf" => "", "Book" => "")
  job = { "app/models/export_job.rb" => "class ExportJob < ActiveJob::Base; def perform = Note.delete_all; end" }
  options = { **models, **job, frameworks: ["active_job/railtie"], more_schema: <<~SCHEMA }
    create_table(:folders) { |t| t.integer :user_id, null: false }
    create_table(:pages) { |t| t.integer :folder_id; t.string :name }
    create_table(:shelves) { |t| t.integer :user_id, null: false }
    create_table(:books) { |t| t.references :shelf, null: false, foreign_key: { on_delete: :cascade } }
  SCHEMA

  context "with the prefix tree" do
    own = pages(**options)

    changes "post.title"
    changes "#{mine}.update!(params.require(:post).permit(:title))",
            "UPDATE posts SET title = :Any WHERE user_id = :MyUserId"
    changes "#{mine}.update!(posted_at: Time.current, state: 'closed')",
            "UPDATE posts SET state = 'closed', posted_at = :Now WHERE user_id = :MyUserId"
    changes "Note.find(params[:id]).destroy", "DELETE FROM notes"
    changes "Note.where(user_id: my_id).delete_all", "DELETE FROM notes WHERE user_id = :MyUserId"
    changes "Post.increment_counter(:score, params[:id])", "UPDATE posts SET score = COALESCE(score, 0) + 1"
    changes "sql.execute(\"DELETE FROM notes WHERE kind = 2 AND user_id = \#{my_id}\")",
            "DELETE FROM notes WHERE user_id = :MyUserId AND kind = 2"
    changes "me.update!(params.require(:user).permit(*(:admin if me.karma > 2)))",
            "UPDATE users SET admin = :Any WHERE id = :MyUserId AND karma > 2"
    changes "me.posts.each { _1.update!(pinned: true) if _1.score > 2 }",
            "UPDATE posts SET pinned = TRUE WHERE user_id = :MyUserId AND score > 2"
    changes "Page.create!(params.require(:page).permit(:name))", "INSERT INTO pages (name) SELECT :Any"

    # What a write brings with it.
    changes "Folder.find_by!(id: params[:id], user_id: my_id).destroy",
            "DELETE FROM folders WHERE user_id = :MyUserId", /\ADELETE FROM pages WHERE .*folders.user_id = :MyUserId/
    changes "Shelf.where(user_id: my_id).delete_all",
            "DELETE FROM shelves WHERE user_id = :MyUserId", /\ADELETE FROM books WHERE .*shelves.user_id = :MyUserId/
    changes "ExportJob.perform_later if me.admin", "SELECT 'ExportJob' AS job FROM users WHERE id = :MyUserId AND admin"

    # What stays, and what does not.
    changes "Note.transaction { Note.delete_all; raise ActiveRecord::Rollback }"
    changes "Note.delete_all\nreturn head(:forbidden) unless me.admin", "DELETE FROM notes"

    it "is accepted by ote:verify" do
      expect(own.app.rake("ote:verify", "DATABASES=30", "ENFORCE=0"))
        .to have_attributes(status: 0, stdout: include("db/policy.writes.sql has no miss."))
    end
  end

  context "with the flow graph" do
    sampled

    changes "return head(:forbidden) unless me.admin\npost.update!(params.require(:post).permit(:title, :state))",
            /\AUPDATE posts SET title = :Any, state = :Any WHERE .*id = :MyUserId AND (users.)?admin\W*\z/
  end
end
