# frozen_string_literal: true

require_relative "../schema_rule"

module Ote
  class Constraints
    # A foreign key is null or refers to a row.
    class ForeignKey < SchemaRule
      def constraints = layout.references.filter_map { |key| reference(*key) }.sort_by(&:id)

      private

      def reference(target, columns, keys)
        return unless Catalog.tables.include?(target)

        keys = Catalog.primary_key(target) if keys.none?
        source = ScratchDatabase::SchemaFile.locate_foreign_key(table, target, columns.first)
        constraint(Rules::Reference.new(table, columns, Sql.select(target, keys)), columns, enforced: false, source:)
      end
    end
  end
end
