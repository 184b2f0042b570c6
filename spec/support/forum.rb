# frozen_string_literal: true

require_relative "requests"
require_relative "test_app"

# The tables and models of a small forum, with the few values that each column takes in a test database.
module Forum
  NOW = "2030-06-15 12:00:00"
  IDS = [1, 2, 3].freeze
  FLAG = [0, 1].freeze
  TIMES = ["2030-06-01 00:00:00", "2030-06-08 12:00:00", "2030-06-14 12:00:00", "2030-06-15 11:30:00", NOW,
           "2030-06-16 12:00:00"].freeze

  # A column is nullable if nil is among its choices.
  Column = Struct.new(:type, :choices, :parent)

  def self.column(...) = Column.new(...)
  def self.key(parent, *nothing) = column(:integer, [1, 1, *IDS, *nothing], parent)

  TABLES = {
    teams: { name: column(:string, %w[red blue]), open: column(:boolean, FLAG) },
    users: { name: column(:string, ["ann", "Ann", "bob", ""]), admin: column(:boolean, FLAG),
             karma: column(:integer, [-3, -1, 0, 1, 2, 3, 4]), team_id: key(:teams, nil, nil),
             seen_at: column(:datetime, [nil, *TIMES]) },
    posts: { user_id: key(:users), team_id: key(:teams, nil, nil), title: column(:string, [nil, "", " ", "ann", "Hi"]),
             state: column(:string, %w[open open draft closed]), published: column(:boolean, FLAG),
             pinned: column(:boolean, [nil, 1, *FLAG]), score: column(:integer, [0, 1, 2, 3]),
             posted_at: column(:datetime, TIMES) },
    comments: { post_id: key(:posts), user_id: key(:users, nil), hidden: column(:boolean, FLAG),
                body: column(:string, %w[yes no]) },
    memberships: { user_id: key(:users), team_id: key(:teams), role: column(:string, %w[member owner]) },
    blocks: { user_id: key(:users), blocked_id: key(:users) },
    notes: { user_id: key(:users), kind: column(:integer, [1, 2, 3, 4]), body: column(:string, %w[yes no]) }
  }.freeze

  MODELS = {
    "Team" => "",
    "User" => "belongs_to :team, optional: true; has_many :posts; has_many :memberships; has_many :notes; " \
              "has_many :teams, through: :memberships",
    "Post" => "belongs_to :user; belongs_to :team, optional: true; has_many :comments",
    "Comment" => "belongs_to :post; belongs_to :user, optional: true",
    "Membership" => "belongs_to :user; belongs_to :team",
    "Block" => "",
    "Note" => ""
  }.freeze

  class << self
    # `more_schema` is for further tables, and `files` are as for TestApp.
    def application(more_schema: "", **files)
      TestApp.new(schema: [*TABLES.map { |name, columns| table(name, columns) }, more_schema].join("\n"),
                  **Requests.models(MODELS), **files)
    end

    private

    def table(name, columns)
      lines = columns.map do |column, definition|
        line = "t.#{definition.type} :#{column}, null: #{definition.choices.include?(nil)}"
        definition.parent ? "#{line}; t.foreign_key :#{definition.parent}, column: :#{column}" : line
      end
      "create_table :#{name} do |t|\n#{lines.join("\n")}\nend"
    end
  end
end
