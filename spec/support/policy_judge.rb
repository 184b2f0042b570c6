# frozen_string_literal: true

require_relative "forum_database"

# Compares two policies over the forum with SQLite alone.
#
# Equivalent policies tell the same pairs of databases apart, however their views are written. So a difference that
# this finds is real. It looks among random databases, each paired with those one change away.
class PolicyJudge
  # Each has the definitions that it names in a `WITH` before it.
  def self.views(policy)
    statements = policy.gsub(/^--.*/, "").split(/;$/).map(&:strip).reject(&:empty?)
    definitions, views = statements.partition { _1.start_with?("CREATE") }
    views.map { |view| with(definitions.select { view.include?(_1[/\w+(?=\()/]) }, view) }
  end

  def self.with(definitions, view)
    clauses = definitions.map { "#{_1.delete_prefix("CREATE VIEW ").sub(/ AS\s/, " AS (")})" }
    clauses.empty? ? view : "WITH #{clauses.join(", ")} #{view}"
  end

  # Each policy is a list of views, under the name that a report gives it.
  def initialize(**policies)
    @policies = policies
    @views = policies.values.flatten.uniq
    @readers = Forum::TABLES.keys.to_h { |table| [table, @views.grep(/\b#{table}\b/)] }
    @readers.delete_if { |_, views| views.empty? }
  end

  # Nil, or a description of a change that only one policy reveals. `broader` names a policy that may reveal more.
  def difference(databases:, broader: nil)
    return if @policies.values.map(&:sort).uniq.one?

    database = ForumDatabase.new(Random.new(1))
    databases.times do
      database.refill
      found = search(database, broader) and return "#{found} in\n#{database}"
    end
    nil
  end

  private

  def search(database, broader)
    before = @views.to_h { |view| [view, database.rows(view)] }
    database.each_change(@readers.keys) do |table, change|
      changed = @readers[table].reject { |view| database.rows(view) == before[view] }
      revealing = @policies.select { |_, views| views.intersect?(changed) }.keys
      return "only #{revealing.first} reveals #{change}" if revealing.one? && revealing != [broader]
    end
    nil
  end
end
