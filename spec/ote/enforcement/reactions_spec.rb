# frozen_string_literal: true

RSpec.describe "What enforcement learns that the database does by itself" do
  shared = ["CREATE VIEW titles AS SELECT title FROM courses",
            "CREATE TABLE sums (a integer, b integer GENERATED ALWAYS AS (a + 1) STORED)",
            "CREATE TABLE parents (id integer PRIMARY KEY)",
            "CREATE TABLE children (parent_id integer, FOREIGN KEY (parent_id) REFERENCES parents (id)
                                    ON DELETE CASCADE ON UPDATE SET NULL)"]
  defaults = ["CREATE TABLE owners (id integer PRIMARY KEY)",
              "CREATE TABLE pets (owner_id integer DEFAULT 1 REFERENCES owners (id) ON DELETE SET DEFAULT)"]
  {
    "SQLite" => [[*defaults, "CREATE TABLE latest (a integer UNIQUE ON CONFLICT REPLACE)",
                  "CREATE VIRTUAL TABLE words USING fts5(body)"],
                 { "triggering" => %w[latest owners titles], "derived" => %w[titles words], "computed" => %w[sums] }],
    "PostgreSQL" => [[*defaults, "CREATE TABLE base (a integer)", "CREATE TABLE heir () INHERITS (base)",
                      "ALTER TABLE pets ENABLE ROW LEVEL SECURITY"],
                     { "triggering" => %w[base heir owners titles], "derived" => %w[base heir pets titles],
                       "computed" => %w[sums] }],
    "MariaDB" => [["CREATE TABLE stamps (seen timestamp DEFAULT now() ON UPDATE now())"],
                  { "triggering" => %w[titles], "derived" => %w[titles], "computed" => %w[stamps sums] }]
  }.each do |name, (statements, lists)|
    it "has the tables that change others or are changed by them, on #{name}" do
      app = Enforced.application
      app.write("config/database.yml" => Servers[name].fresh("app_reactions")) unless name == "SQLite"
      found = Enforced.run(app, <<~RUBY)
        #{(shared + statements).inspect}.each { Grade.connection.execute(_1) }
        Ote::Enforcement.enforcer
        references, lists = Ote::Enforcement::Reactions.all.then { [_1[:references], _1.except(:references)] }
        [references, lists.transform_values { (_1 & Ote::Schema::Catalog.tables).sort }]
      RUBY

      key = { "table" => "children", "parent" => "parents", "on_delete" => "cascade", "on_update" => "nullify" }
      expect(found).to match [include(include(key)), lists]
    end
  end
end
