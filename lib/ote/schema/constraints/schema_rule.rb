# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # Derives one kind of constraint from one table's definition. A subclass defines `constraints`.
      class SchemaRule
        def self.derive = Catalog.tables.flat_map { |table| new(table).constraints }

        def initialize(table)
          @table = table
        end

        private

        attr_reader :table

        def constraint(rule, columns, enforced:, source: Files.locate(table, columns),
                       in_database: true)
          id = "#{self.class.name.demodulize.underscore}:#{table}.#{columns.join(",")}"
          Constraint.new(id:, rule:, source:, enforced:, in_database:)
        end

        def layout = Catalog.layout(table)
      end
    end
  end
end
