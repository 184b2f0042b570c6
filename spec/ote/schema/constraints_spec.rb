# frozen_string_literal: true

RSpec.describe "Derived constraints" do
  def self.application(schema, models)
    before(:context) do
      app = TestApp.new(schema:, "config/initializers/models.rb" => models)
      @rules = app.evaluate("project.schema; project.constraints.derived.map { [_1.id, _1.rule.to_s, _1.source] }")
    end
  end

  def rules(prefix) = @rules.select { |id, _| id.start_with?(prefix) }.map { |_, rule| rule }

  def source(id) = @rules.assoc(id).last

  context "from the schema" do
    application <<~SCHEMA, ""
      create_table :teams
      create_table :users do |t|
        t.string :email, null: false
        t.string :nick
        t.integer :age
        t.references :team
        t.references :old_team
        t.index :email, unique: true
        t.index :nick, unique: true, where: "age > 17"
        t.index "lower(nick)", unique: true, name: "lower_nick"
        t.check_constraint "age >= 0", name: "born"
        t.check_constraint "nick::text ~ 'a'", name: "foreign_dialect"
      end
      add_foreign_key :users, :teams
      add_foreign_key :users, :teams, column: :old_team_id, validate: false
    SCHEMA

    it "takes keys, NOT NULL, validated foreign keys and checks, but no partial or expression index" do
      expect(rules("")).to contain_exactly(
        "teams (id) is the primary key", "users (id) is the primary key", "users.email is not null",
        "users (email) is unique", "(SELECT team_id FROM users) is contained in (SELECT id FROM teams)",
        "in users, age >= 0"
      )
    end

    it "names the line of each" do
      ids = %w[not_null:users.email unique_index:users.email schema_check:users.born foreign_key:users.team_id]
      expect(ids.map { |id| source(id) }).to eq([4, 9, 12, 15].map { |line| "db/schema.rb:#{line}" })
    end
  end

  context "from validators" do
    application <<~SCHEMA, <<~MODELS
      create_table :items do |t|
        t.string :title, :nick, :note, :slug, :code, :state, :size, :prefs, :shown, :late, :skipped
        t.integer :rank, :count, :level, :parent_id
        t.integer :kind, default: 7
        t.float :weight
        t.boolean :agreed
      end
    SCHEMA
      class Item < ActiveRecord::Base
        validates :title, :agreed, presence: true
        validates :nick, presence: true, allow_nil: true
        validates :note, presence: true, allow_blank: true
        validates :late, presence: true, on: :update
        validates :late, uniqueness: true, if: :agreed
        validates :late, inclusion: { in: %w[a] }, unless: -> { agreed }
        validates :prefs, :shown, :virtual, :kind, :skipped, presence: true
        skip_callback :validate, :before, validators_on(:skipped).first, if: :agreed
        validates :title, uniqueness: { scope: :parent, case_sensitive: false }
        validates :slug, uniqueness: true, allow_blank: true
        validates :code, uniqueness: { conditions: -> { where(agreed: true) } }
        validates :state, inclusion: { in: %w[open shut] }
        validates :size, inclusion: { in: %w[s], allow_blank: true }
        validates :code, inclusion: { in: ->(_) { %w[a] } }
        validates :level, inclusion: { in: 1...4 }
        validates :rank, numericality: { only_integer: true, greater_than: 0, less_than: :count }
        validates :count, numericality: { greater_than: 0, other_than: 3, allow_nil: true }
        validates :weight, numericality: { less_than: 9.5 }
        belongs_to :parent, class_name: "Item", optional: true
        serialize :prefs, **(Rails::VERSION::MAJOR < 7 ? {} : { coder: YAML })
        Rails::VERSION::MAJOR < 7 ? enum(kind: %i[small large]) : enum(:kind, %i[small large])
        attr_accessor :virtual
        def shown = super || "none"
      end
    MODELS

    it "takes presence only where the validator always sees the stored value" do
      expect(rules("presence:")).to contain_exactly(
        "in items, title IS NOT NULL AND title <> ''", "items.agreed is one of 1", "in items, nick <> ''"
      )
    end

    it "takes uniqueness with its scope, and leaves blanks out where they are allowed" do
      expect(rules("uniqueness:"))
        .to contain_exactly("items (title, parent_id) is unique", "items (slug) is unique where slug <> ''")
    end

    it "takes fixed lists and ranges" do
      expect(rules("inclusion:")).to contain_exactly(
        "items.state is one of 'open', 'shut'", "items.size is one of 's', '', NULL",
        "in items, level IS NOT NULL AND level >= 1 AND level < 4"
      )
    end

    it "takes fixed bounds, allowing for a fraction that an integer column cuts off" do
      expect(rules("numericality:")).to contain_exactly(
        "in items, rank IS NOT NULL AND rank > 0", "in items, count >= 0",
        "in items, weight IS NOT NULL AND weight < 9.5"
      )
    end

    it "lets an enum's column be null or hold its default" do
      expect(rules("enum:")).to eq(["items.kind is one of 0, 1, 7, NULL"])
    end

    it "names the line of each" do
      expect([source("presence:Item.nick"), source("enum:Item.kind")])
        .to eq(%w[config/initializers/models.rb:3 config/initializers/models.rb:22])
    end
  end

  context "from associations" do
    application <<~SCHEMA, <<~MODELS
      create_table :users
      create_table :teams
      %i[profiles logins avatars cards].each { |name| create_table(name) { |t| t.integer :user_id } }
      create_table(:notes) { |t| t.references :owner, polymorphic: true }
    SCHEMA
      ActiveRecord::Base.belongs_to_required_by_default = true
      class User < ActiveRecord::Base
        has_one :profile
        has_many :cards, dependent: :nullify
        has_one :note, as: :owner
      end
      class Team < ActiveRecord::Base; has_many :notes, as: :owner; end
      class Profile < ActiveRecord::Base; belongs_to :user; end
      class Login < ActiveRecord::Base; belongs_to :user, optional: true; end
      class Avatar < ActiveRecord::Base
        belongs_to :user
        def user = super || User.new
      end
      class Card < ActiveRecord::Base; belongs_to :user; end
      class Note < ActiveRecord::Base; belongs_to :owner, polymorphic: true; end
    MODELS

    it "gives a required association a key, but not a row, unless its parent clears the key" do
      expect(rules("belongs_to:")).to contain_exactly(
        "in profiles, user_id IS NOT NULL", "in notes, owner_id IS NOT NULL AND owner_type IS NOT NULL"
      )
    end

    it "takes polymorphic types from `as:`" do
      expect(rules("polymorphic:")).to eq(["notes.owner_type is one of 'Team', 'User', NULL"])
    end

    it "lets a has_one have two rows" do
      expect(rules("").grep(/profiles \(user_id\)/)).to be_empty
    end
  end

  context "with several models on one table" do
    application <<~SCHEMA, <<~MODELS
      create_table(:people) { |t| t.string :type, :name, :badge }
      create_table(:logs) { |t| t.string :text, :level }
    SCHEMA
      class Person < ActiveRecord::Base; validates :name, uniqueness: true; end
      class Staff < Person; validates :badge, presence: true, uniqueness: true; end
      class Boss < Staff; end
      class Guest < Person; validates :badge, uniqueness: true; end
      class Log < ActiveRecord::Base; validates :text, :level, presence: true; end
      class RawLog < ActiveRecord::Base
        self.table_name = "logs"
        validates :level, presence: true
      end
    MODELS

    it "lists the hierarchy's types" do
      expect(rules("inheritance:")).to eq(["people.type is one of 'Boss', 'Guest', 'Person', 'Staff', NULL"])
    end

    it "keeps a subclass's rule to its own rows" do
      expect(rules("presence:Staff")).to eq [
        "in people, NOT (type IS NOT NULL AND type IN ('Boss', 'Staff')) OR (badge IS NOT NULL AND badge <> '')"
      ]
    end

    it "does not join the uniqueness of sibling classes" do
      expect(rules("uniqueness:")).to contain_exactly(
        "people (name) is unique", "people (badge) is unique where type IS NOT NULL AND type IN ('Boss', 'Staff')",
        "people (badge) is unique where type IS NOT NULL AND type IN ('Guest')"
      )
    end

    it "takes only what unrelated models agree on" do
      expect(rules("presence:").grep(/logs/)).to eq(["in logs, level IS NOT NULL AND level <> ''"])
    end
  end
end
