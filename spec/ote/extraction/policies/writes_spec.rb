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

    changes "me.update!(name: me.name.gsub(/@/, '-'))", "UPDATE users SET name = :Any WHERE id = :MyUserId"
    changes "text = request.body.read\nme.update!(name: text) if text.present?",
            "UPDATE users SET name = :Any WHERE id = :MyUserId", request: "post path"

    changes "sql.execute(\"UPDATE users SET seen_at = CURRENT_TIMESTAMP WHERE id = \#{my_id}\")",
            "UPDATE users SET seen_at = :Now WHERE id = :MyUserId"

    # Copies of the parameters.
    changes "me.update!(params.require(:user).except(:admin, :karma, :team_id, :seen_at).permit!)",
            "UPDATE users SET name = :Any WHERE id = :MyUserId"
    changes "me.update!(params.require(:user).deep_transform_keys(&:underscore).permit(:name))",
            "UPDATE users SET name = :Any WHERE id = :MyUserId"

    # One row must pass both tests, and then each may be passed by another.
    changes "Note.delete_all if me.posts.select(&:published).find { _1.score > 2 }",
            "DELETE FROM notes WHERE EXISTS (SELECT 1 FROM posts WHERE posts.user_id = :MyUserId AND posts.published " \
            "AND posts.score > 2)"
    changes "Note.delete_all if me.posts.find(&:published) && me.posts.find { _1.score > 2 }",
            "DELETE FROM notes WHERE EXISTS (SELECT 1 FROM posts WHERE posts.user_id = :MyUserId)"

    changes "team = me.memberships.find(params[:id]).tap(&:destroy).team_id\n" \
            "Note.delete_all unless Membership.exists?(team_id: team)",
            "DELETE FROM memberships WHERE user_id = :MyUserId", /\ADELETE FROM notes WHERE .*user_id = :MyUserId\)\z/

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

  context "with what applications do around a write" do
    gem = <<~RUBY
      module Forms
        def self.clean(params) = params[:note].respond_to?(:permit) ? params.fetch(:note).permit(:body) : {}
      end
    RUBY
    own = pages("vendor/bundle/forms.rb" => gem, "config/initializers/forms.rb" => 'require "./vendor/bundle/forms"')

    changes "Note.where(user_id: my_id).update_all(Forms.clean(params).to_h.presence || { kind: 1 })",
            "UPDATE notes SET kind = 1, body = :Any WHERE user_id = :MyUserId", as: "finds the keys that a gem permits"
    own.add("post.comments.create!(hidden: false, body: 'yes')\n" \
            "secret unless Post.joins(:comments).exists?(id: post.id)", name: "reread")
    own.add("return redirect_to(request.protocol + request.host + post.state.parameterize.prepend('/'))", name: "host")
    own.add("me.notes.destroy_all\nreturn redirect_to('/login')", name: "leave", request: "delete path")

    %w[reread host leave].each do |name|
      it("explores #{name} to its end") { expect(own[name].status).to match(/exhaustive|sampled/), own[name].to_s }
    end

    it "has Rails see the host that the application does" do
      expect(own["host"].warnings).not_to include(/crashed/)
    end
  end

  context "with an upload", if: Gem.loaded_specs.key?("activestorage") do
    tables = <<~SCHEMA
      create_table(:active_storage_blobs) do |t|
        t.string :key, :filename, :content_type, :service_name, :checksum
        t.text :metadata; t.bigint :byte_size; t.datetime :created_at
      end
      create_table(:active_storage_attachments) do |t|
        t.string :name, :record_type; t.bigint :record_id, :blob_id; t.datetime :created_at
      end
      create_table(:active_storage_variant_records) { |t| t.bigint :blob_id; t.string :variation_digest }
      create_table(:albums) { |t| t.integer :user_id, null: false }
    SCHEMA
    storage = { "config/storage.yml" => "disk: { service: Disk, root: storage }",
                "config/initializers/storage.rb" => "Rails.application.config.active_storage.service = :disk" }
    own = pages(more_schema: tables, frameworks: %w[active_job/railtie active_storage/engine], **storage,
                **Requests.models("Album" => "has_one_attached :cover"))
    own.add("Album.create!(params.permit(:cover).merge(user_id: my_id))", name: "upload", request: "post path")
    own.add("Album.find(params[:id]).cover.then { _1.download if _1.attached? }", name: "download")

    it "has a file for a generated blob" do
      expect(own["download"].warnings).not_to include(/FileNotFound/)
      expect(own.app.views("download")).to include(/active_storage_blobs/)
    end

    it "sends a file, and leaves none behind" do
      expect(own.app.views("upload", "writes")).to include(/\AINSERT INTO active_storage_blobs/)
      expect(Dir["{storage,tmp/ote/uploads*}/**/*", base: own.app.root]).to be_empty
    end
  end

  context "with the flow graph" do
    sampled

    changes "return head(:forbidden) unless me.admin\npost.update!(params.require(:post).permit(:title, :state))",
            /\AUPDATE posts SET title = :Any, state = :Any WHERE .*id = :MyUserId AND (users.)?admin\W*\z/
  end
end
