# frozen_string_literal: true

RSpec.describe "The scratch database" do
  it "stands in for every database that the application or its spec helper opens" do
    app = TestApp.new(schema: "create_table :notes", "config/database.yml" => <<~YAML,
      development: { adapter: sqlite3, database: db/development.sqlite3 }
      test:
        primary: { adapter: no_such_adapter, database: notes }
        replica: { adapter: sqlite3, database: db/replica.sqlite3, replica: true }
    YAML
                      "app/models/record.rb" => <<~RUBY, "app/models/note.rb" => "class Note < Record; end")
                        class Record < ActiveRecord::Base
                          self.abstract_class = true
                          connects_to database: { writing: :primary, reading: :replica }
                        end
                      RUBY
    app.write("config/initializers/seed.rb" => "ActiveRecord::Base.connection.execute('INSERT INTO notes VALUES (1)')",
              "db/migrate/20200101000000_pending.rb" => "class Pending < ActiveRecord::Migration[6.1]; end",
              "spec/rails_helper.rb" => "#{app.read("spec/rails_helper.rb")}#{<<~RUBY}")
                ActiveRecord::Migration.maintain_test_schema!
                ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: "db/other.sqlite3")
                ActiveRecord::Base.connection_handler.clear_all_connections!
              RUBY

    counts = app.evaluate(<<~RUBY, fresh: true)
      at_boot = Record.connected_to(role: :reading) { Note.count }
      Ote::ScratchDatabase.reset
      [at_boot, Note.count, Thread.new { Note.create!; Note.count }.value]
    RUBY

    expect(counts).to eq [1, 0, 1]
    expect(Dir[app.path("**/*.sqlite3")]).to be_empty
  end

  it "lets a spec helper check migrations before any model is loaded" do
    app = TestApp.new(schema: "create_table :notes", handlers: 'handler("a") { nil }')
    app.write("db/migrate/20200101000000_pending.rb" => "class Pending < ActiveRecord::Migration[6.1]; end")
    app.edit("spec/rails_helper.rb", /^(?=require "rspec)/, "ActiveRecord::Migration.maintain_test_schema!\n")

    expect(app.rake_itself("ote:doctor")).to have_attributes(status: 0, stderr: "")
  end

  it "loads a schema that was dumped from PostgreSQL or MySQL" do
    app = TestApp.new(schema: <<~RUBY)
      enable_extension "pgcrypto"
      create_enum "mood", %w[glad sad]
      create_table "events", id: :uuid, default: -> { "gen_random_uuid()" }, force: :cascade do |t|
        t.jsonb "payload", default: { "a" => 1 }, null: false
        t.string "tags", default: [], array: true
        t.uuid "trace"
        t.enum "mood", enum_type: "mood"
        t.datetime "at", default: -> { "now()" }
        t.index ["payload"], name: "shared", using: :gin
      end
      create_table "pods", id: :integer, charset: "utf8mb4", options: "ENGINE=InnoDB", force: :cascade do |t|
        t.text "host", size: :medium, collation: "utf8mb4_bin"
        t.index ["host"], name: "shared", unique: true, length: 191
      end
    RUBY

    tables = app.evaluate("JSON.parse(Ote::Schema::Declaration.new(project.constraints).to_json)['tables']")

    expect(tables.flat_map { |table| table["columns"].map { _1.values_at("name", "type", "sample").compact } }).to eq [
      %w[id text], ["payload", "other", '{"a":1}'], ["tags", "other", "[]"],
      %w[trace text 00000000-0000-4000-8000-000000000001], %w[mood text], %w[at time], %w[id integer], %w[host text]
    ]
  end

  it "loads structure.sql, without what would reject or alter generated rows" do
    app = TestApp.new("db/structure.sql" => <<~SQL)
      CREATE TABLE IF NOT EXISTS "tags" ("id" integer PRIMARY KEY AUTOINCREMENT NOT NULL, "name" varchar UNIQUE,
        "rank" integer CHECK (rank < 0), "parent_id" integer REFERENCES tags (id));
      CREATE TABLE sqlite_sequence(name,seq);
      CREATE UNIQUE INDEX "first" ON "tags" ("rank") WHERE rank = 1;
      CREATE TRIGGER "wipe" AFTER INSERT ON "tags" BEGIN DELETE FROM tags; END;
    SQL
    File.delete(app.path("db/schema.rb"))

    expect(app.evaluate(<<~RUBY)).to eq [%w[primary_key:tags.id unique_index:tags.name foreign_key:tags.parent_id], 2]
      Ote::ScratchDatabase.reset
      connection = ActiveRecord::Base.connection
      connection.execute("INSERT INTO tags VALUES (1, 'a', 1, 9), (2, 'b', 1, 9)")
      [project.constraints.derived.map(&:id), connection.select_value("SELECT COUNT(*) FROM tags")]
    RUBY
  end
end
