# frozen_string_literal: true

require "sqlite3"
require_relative "forum"

# Random contents for the forum's tables, and small changes to them. SQLite itself keeps the constraints.
class ForumDatabase
  SESSION = { "MyUserId" => 1, "TeamId" => 2, "Now" => Forum::NOW }.freeze

  def initialize(random)
    @random = random
    @sqlite = SQLite3::Database.new(":memory:")
    @statements = Hash.new { |known, sql| known[sql] = @sqlite.prepare(sql) }
    @views = {}
    @sqlite.execute("PRAGMA foreign_keys = ON")
    Forum::TABLES.each { |table, columns| create(table, columns) }
  end

  def refill
    Forum::TABLES.keys.reverse_each { |table| run("DELETE FROM #{table}") }
    Forum::TABLES.each do |table, columns|
      Forum::IDS.select { |id| @random.rand(id + 3) < 3 }.each { |id| insert(table, id, columns) }
    end
  end

  # Leaves one note, and one user with these values.
  def sign_in(name: "ann", karma: 0, seen_at: nil)
    Forum::TABLES.keys.reverse_each { |table| run("DELETE FROM #{table}") }
    run("INSERT INTO users VALUES (1, ?, 0, ?, NULL, ?)", name, karma, seen_at&.strftime("%F %T"))
    run("INSERT INTO notes VALUES (1, 1, 1, 'secret')")
  end

  # Yields the table and the statement, while one of the tables differs in a cell or lacks a row.
  def each_change(tables)
    changes(tables).each do |table, sql, *values|
      run("BEGIN")
      yield table, [sql, *values] if write(sql, *values)
    ensure
      run("ROLLBACK")
    end
  end

  # A view is read as a set.
  def rows(view)
    statement = @views[view] ||= bound(view, SESSION.select { |name, _| view.include?(":#{name}") })
    statement.tap(&:reset!).tally.transform_values { true }
  end

  def to_s = Forum::TABLES.keys.map { |table| "#{table}: #{run("SELECT * FROM #{table}")}" }.join("\n")

  private

  def create(table, columns)
    definitions = columns.map do |name, column|
      [name, column.type == :string ? :text : column.type, ("NOT NULL" unless column.choices.include?(nil)),
       ("REFERENCES #{column.parent}" if column.parent)].join(" ")
    end
    @sqlite.execute("CREATE TABLE #{table} (id integer PRIMARY KEY, #{definitions.join(", ")})")
  end

  def insert(table, id, columns)
    values = [id, *columns.each_value.map { |column| column.choices.sample(random: @random) }]
    write("INSERT INTO #{table} VALUES (#{Array.new(values.size, "?").join(", ")})", *values)
  end

  def changes(tables)
    Forum::TABLES.slice(*tables).flat_map do |table, columns|
      run("SELECT id FROM #{table}").flatten.flat_map do |id|
        updates = columns.map do |name, column|
          [table, "UPDATE #{table} SET #{name} = ? WHERE id = ?", column.choices.sample(random: @random), id]
        end
        [*updates, [table, "DELETE FROM #{table} WHERE id = ?", id]]
      end
    end
  end

  def bound(sql, *values) = @statements[sql].tap(&:reset!).tap { |statement| statement.bind_params(*values) }
  def run(...) = bound(...).to_a

  def write(sql, *values)
    run(sql, *values)
  rescue SQLite3::ConstraintException
    nil
  end
end
