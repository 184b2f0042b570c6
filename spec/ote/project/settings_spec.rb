# frozen_string_literal: true

RSpec.describe "config/ote.rb" do
  def application(config)
    TestApp.new(schema: <<~SCHEMA, "app/models/role.rb" => <<~MODEL, "config/ote.rb" => <<~CONFIG)
      create_table :roles do |t|
        t.string :name, :type
        t.integer :level
        t.text :permissions, :options
        t.json :extras
      end
      create_table(:flags) { |t| t.string :name, index: { unique: true } }
    SCHEMA
      class Role < ActiveRecord::Base
        #{Requests.serialize(:permissions, Array)}
        store :options, coder: JSON
        enum(#{Gem.loaded_specs["activerecord"].version.segments.first < 7 ? "level:" : ":level,"} { low: 1, high: 2 })
        validates :name, presence: true
      end
    MODEL
      Ote.configure do |config|
      #{config}
      end
    CONFIG
  end

  it "hands the written constraints and samples to the extension, as the database stores them" do
    schema = application(<<~RUBY).evaluate("project.schema; JSON.parse(project.declaration)")
      config.unique Role, :name, where: "level = 1"
      config.contained Role.where(level: :high).select(:name), "SELECT name FROM flags"
      config.values Role, :permissions, [[], [:edit]]
      config.values Role, :level, [:high, nil]
      config.rows :flags, [{ name: "beta" }]
      config.check :roles, "level > 0"
      config.not_null Role, :name
      config.sample Role, :extras, { "a" => 1 }
      config.drop "presence:Role.name", "enum:Role.level", "inheritance:Role.type"
    RUBY

    expect(schema["constraints"].map { _1["assumed"] }).to eq [false, *[true] * 7]
    expect(schema["constraints"].map { |rule| rule.except("label", "assumed").values }).to eq [
      ["unique", "flags", ["name"]], ["unique", "roles", ["name"], "level = 1"],
      ["contained", 'SELECT "roles"."name" FROM "roles" WHERE "roles"."level" = 2', "SELECT name FROM flags"],
      ["values", "roles", "permissions", ["--- []\n", "---\n- :edit\n"]], ["values", "roles", "level", [2, nil]],
      ["rows", "flags", [{ "name" => "beta" }]], ["check", "roles", "level > 0"],
      ["check", "roles", '"name" IS NOT NULL']
    ]
    expect(schema["tables"].last["columns"].to_h { |column| column.values_at("name", "sample") }.compact)
      .to eq("options" => "{}", "extras" => '{"a":1}')
  end

  it "lists each constraint with its id and source" do
    outcome = application("config.drop 'presence:Role.name'\nconfig.unique Role, :name").rake("ote:constraints")

    expect(outcome).to have_attributes(status: 0, stderr: "")
    expect(outcome.stdout).to include("[presence:Role.name, app/models/role.rb:5, dropped]",
                                      "roles (name) is unique  [config/ote.rb:3]", "1 of them dropped, and 1 written")
  end

  it "says what is wrong with each bad line" do
    mistakes = {
      "unique Role, :nmae" => 'roles has no column "nmae". The nearest is "name".',
      "unique :rolls, :name" => 'there is no table "rolls". The nearest is "roles".',
      "unique Role" => "name at least one column of roles.",
      "values Role, :level, [:middling]" => "roles.level cannot hold :middling.",
      "values Role, :level, []" => "list the values in an array of at least one.",
      "values :roles, :permissions, [[:a]]" => "Name the model instead",
      "rows Role, { name: 'a' }" => "list the rows in an array of hashes.",
      "contained Role, 'SELECT 1'" => "expected SQL or a relation",
      "max_runs = 0" => "max_runs must be a whole number from 1 up, not 0.",
      "enforce_megabytes = 2**50" => "enforce_megabytes must be at most 1099511627776, not 1125899906842624.",
      "max_rows = 10**9" => "max_rows must be at most 1000, not 1000000000.",
      "output_dir = 1" => "output_dir must be a path, not 1.",
      "enforce_proofs = true" => "enforce_proofs must be a path, not true.",
      "max_seconds = '9'" => 'max_seconds must be a positive number of seconds, not "9".',
      "mode = :fast" => "mode must be one of auto, exhaustive, not :fast.",
      "allow :email" => "allow must be one of mail, broadcasts, jobs, network, processes, not :email.",
      "error_if" => "error_if needs a block"
    }
    messages = application("").evaluate(<<~RUBY)
      #{mistakes.keys.inspect}.map do |line|
        eval("Ote.settings.\#{line}", binding, File.expand_path("config/ote.rb"), 7)
      rescue Ote::SetupError => e
        e.message
      end
    RUBY

    expect(messages).to match(mistakes.values.map { |text| start_with("config/ote.rb:7: ").and(include(text)) })
  end

  {
    "config.drop 'presence:Role.nam'" => 'config/ote.rb:2: no constraint has the id "presence:Role.nam". ' \
                                         'The nearest is "presence:Role.name".',
    "config.drop 'unique_index:flags.name'" => "config/ote.rb:2: unique_index:flags.name cannot be dropped",
    "config.max_run = 1" => /config.ote.rb:2: undefined method .max_run='/,
    "config.seed = )" => "config/ote.rb:2: syntax error",
    "config.check Role, 'height > 0'" => "config/ote.rb:2: ",
    "config.rows Role, [{ name: nil }]" => "presence:Role.name"
  }.each do |line, message|
    it "stops at `#{line}` with one line and status 2" do
      outcome = application(line).rake("ote:constraints")

      expect(outcome).to have_attributes(status: 2, stderr: message.is_a?(Regexp) ? message : include(message))
      expect(outcome.stderr).not_to match(/:in [`']/)
    end
  end
end
