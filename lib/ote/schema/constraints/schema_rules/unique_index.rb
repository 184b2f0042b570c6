# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # A unique index is a key, unless it is partial or on an expression.
      class UniqueIndex < SchemaRule
        def constraints
          layout.keys.uniq.sort.map do |columns|
            source = Files.locate(table, [*columns, "unique"])
            constraint(Rules::Unique.new(table, columns), columns, enforced: true, source:)
          end
        end
      end
    end
  end
end
