# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # A named `CHECK` holds in every row.
      class SchemaCheck < SchemaRule
        def constraints
          layout.checks.map do |check|
            source = Files.locate(table, check.expression.scan(/\w+/))
            constraint(Rules::Check.new(table, check.expression, true), [check.name], enforced: false, source:,
                                                                                      in_database: !collated?(check))
          end
        end

        private

        # The database checks such a column only as far as its collation tells texts apart.
        def collated?(check)
          words = check.expression.scan(/\w+/)
          Catalog.columns(table).any? { words.include?(_1.name) && (_1.collation || layout.caseless.include?(_1.name)) }
        end
      end
    end
  end
end
