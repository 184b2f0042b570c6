# frozen_string_literal: true

RSpec.describe "Full-text search" do
  # `found` is the relation of the notes that match `q`. A match opens the secrets.
  search = lambda do |where, found, constant:, shown:, server: nil, **files|
    it "#{where} is explored both ways, stated in views, verified and enforced" do
      actions = { search: "q = params[:q].presence and #{found}.where(user_id: my_id).pluck(:id)",
                  constant: "q = 'urgent'; Secret.all.load if #{found}.exists?" }
      app = TestApp.new(**files, **Requests.models("Note" => "", "Secret" => ""), **Requests.of(actions))
      app.write("config/database.yml" => Servers[server].config) if server
      outcome = app.rake("ote:extract", "JOBS=1")

      expect(outcome).to have_attributes(status: 0, stdout: satisfy { !_1.include?("crashed") }), outcome.stdout
      expect(app.views("search")).to match [shown]
      expect(app.views("constant").grep(/\ASELECT secrets/)).to match [include(constant)]
      expect(app.rake("ote:verify", "DATABASES=30", "JOBS=1"))
        .to have_attributes(status: 0, stdout: satisfy { !_1.include?("not checked") })
    end
  end

  tables = <<~RUBY
    create_table(:secrets)
    create_table(:notes) { |t| t.integer :user_id; t.string :title; t.text :body }
  RUBY

  search.call "on SQLite, in a column of an FTS5 table that has no content of its own",
              "Note.joins('JOIN words w ON w.rowid = notes.id').where('w.body MATCH ?', q)",
              schema: "#{tables}execute \"CREATE VIRTUAL TABLE words USING fts5(title, body, content='notes')\"",
              constant: "words.body MATCH 'urgent'",
              shown: /\ASELECT notes.id, words.body FROM .*notes.user_id = :MyUserId/

  search.call "on SQLite, in all of a table, by rank",
              "Note.joins('JOIN words ON words.rowid = notes.id').where('words MATCH ?', q).order('rank')",
              schema: "#{tables}execute 'CREATE VIRTUAL TABLE words USING fts5(title, body, tokenize=porter)'",
              constant: "words.words MATCH 'urgent'",
              shown: /\ASELECT notes.id, words.title, words.body FROM .*notes.user_id = :MyUserId/

  search.call "on PostgreSQL",
              "Note.where(\"to_tsvector('english', body) @@ plainto_tsquery('english', ?)\", q)",
              schema: tables, constant: "@@ PLAINTO_TSQUERY('english', 'urgent')",
              shown: "SELECT id, body FROM notes WHERE user_id = :MyUserId", server: "PostgreSQL"

  search.call "on PostgreSQL, in a tsvector column",
              "Note.where(\"words @@ websearch_to_tsquery('simple', ?)\", q)",
              schema: "#{tables}add_column :notes, :words, :tsvector", constant: "notes.words @@",
              shown: "SELECT id, words FROM notes WHERE user_id = :MyUserId", server: "PostgreSQL"

  search.call "on MariaDB",
              "Note.where('MATCH (title, body) AGAINST (? IN BOOLEAN MODE)', q)",
              schema: "#{tables}add_index :notes, %i[title body], type: :fulltext",
              constant: "MATCH (notes.title, notes.body) AGAINST ('urgent' IN BOOLEAN MODE)",
              shown: "SELECT id, title, body FROM notes WHERE user_id = :MyUserId", server: "MariaDB"
end
