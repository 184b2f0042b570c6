# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # The kinds of rule. `to_h` is what the extension reads, `to_s` is what people read, and `within` narrows a rule
      # to the rows that pass an SQL condition.
      module Rules
        # Said by the table's definition, and only listed.
        Implicit = Struct.new(:table, :statement) do
          def to_s = statement
        end

        Unique = Struct.new(:table, :columns, :where) do
          def to_h = { kind: "unique", **super }
          def to_s = Sql.readable(["#{table} (#{columns.join(", ")}) is unique", *where].join(" where "))
          def within(rows) = Unique.new(table, columns, Sql.all(where, rows))
        end

        # An optional check is skipped if the extension cannot parse it.
        Check = Struct.new(:table, :sql, :optional) do
          def to_h = { kind: "check", **super }
          def to_s = "in #{table}, #{Sql.readable(sql)}"
          def within(rows) = Check.new(table, "NOT (#{rows}) OR (#{sql})", optional)
        end

        Values = Struct.new(:table, :column, :list) do
          def to_h = { kind: "values", table:, column:, values: list }
          def to_s = "#{table}.#{column} is one of #{list.map { |value| Sql.literal(value) }.join(", ").squish}"
          def within(rows) = Check.new(table, Sql.one_of(column, list)).within(rows)
        end

        # Containment of some columns of `table` in the query `superset`.
        Reference = Struct.new(:table, :columns, :superset, :where) do
          def to_h = contained.to_h
          def to_s = contained.to_s
          def within(rows) = Reference.new(table, columns, superset, Sql.all(where, rows))
          def contained = Contained.new(Sql.select(table, columns, where), superset)
        end

        Contained = Struct.new(:subset, :superset) do
          def to_h = { kind: "contained", **super }
          def to_s = Sql.readable("(#{subset}) is contained in (#{superset})")
        end

        Rows = Struct.new(:table, :rows) do
          def to_h = { kind: "rows", **super }
          def to_s = "#{table} has exactly the #{rows.size} given #{"row".pluralize(rows.size)}"
        end
      end
    end
  end
end
