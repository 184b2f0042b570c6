# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # A foreign key is null or refers to a row.
      class ForeignKey < SchemaRule
        def constraints = layout.references.filter_map { reference(_1.target, _1.columns, _1.keys) }.sort_by(&:id)

        private

        def reference(target, columns, keys)
          return unless Catalog.tables.include?(target)

          keys = Catalog.primary_key(target) if keys.none?
          source = Files.locate_foreign_key(table, target, columns.first)
          constraint(Rules::Reference.new(table, columns, Sql.select(target, keys)), columns, enforced: false, source:)
        end
      end
    end
  end
end
