# frozen_string_literal: true

require_relative "../schema_rule"

module Ote
  class Constraints
    # A foreign key is null or refers to a row.
    class ForeignKey < SchemaRule
      def constraints
        keys = pragma(:foreign_key_list, table).group_by { |part| part["id"] }.values
        keys.filter_map { |key| reference(key.first["table"], key.pluck("from"), key.pluck("to")) }.sort_by(&:id)
      end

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
