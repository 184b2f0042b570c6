# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # No two rows share a primary key.
      class PrimaryKey < SchemaRule
        def constraints
          columns = Catalog.primary_key(table)
          return [] if columns.empty?

          rule = Rules::Implicit.new(table, "#{table} (#{columns.join(", ")}) is the primary key")
          [constraint(rule, columns, enforced: true, source: Files.locate(table))]
        end
      end
    end
  end
end
