# frozen_string_literal: true

require_relative "../schema_rule"

module Ote
  class Constraints
    # A named `CHECK` holds in every row.
    class SchemaCheck < SchemaRule
      def constraints
        layout.checks.map do |check|
          source = ScratchDatabase::SchemaFile.locate(table, check.expression.scan(/\w+/))
          constraint(Rules::Check.new(table, check.expression, true), [check.name], enforced: false, source:)
        end
      end
    end
  end
end
