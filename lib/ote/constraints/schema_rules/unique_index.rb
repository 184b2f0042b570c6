# frozen_string_literal: true

require_relative "../schema_rule"

module Ote
  class Constraints
    # A unique index is a key. The scratch database has no partial or expression index; see SchemaFile.
    class UniqueIndex < SchemaRule
      def constraints
        keys.uniq.sort.map do |columns|
          source = ScratchDatabase::SchemaFile.locate(table, [*columns, "unique"])
          constraint(Rules::Unique.new(table, columns), columns, enforced: true, source:)
        end
      end

      private

      # Active Record's own list leaves out a `UNIQUE` inside `CREATE TABLE`.
      def keys
        indexes = pragma(:index_list, table).select { |index| index["unique"] == 1 && index["origin"] != "pk" }
        indexes.map { |index| pragma(:index_info, index["name"]).pluck("name") }
      end
    end
  end
end
