# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # `validates :score, numericality: { ... }`, for the bounds that are fixed numbers.
      class Numericality < ValidatorRule
        OPERATORS = { greater_than: ">", greater_than_or_equal_to: ">=", equal_to: "=", other_than: "<>",
                      less_than: "<", less_than_or_equal_to: "<=" }.freeze
        # What is left of each test once an integer column has cut the fraction off: 0.5 is over 0, and is stored as 0.
        TRUNCATED = { ">" => ">=", ">=" => ">=", "=" => "=", "<" => "<=", "<=" => "<=" }.freeze

        private

        def rule_for(name, options)
          tests = bounds(name, options).map { |operator, bound| Sql.compare(name, operator, bound) }
          check((not_null(name) unless allows_nil?(options)), *tests)
        end

        def bounds(name, options)
          case column(name).type
          when :float, :decimal then given(options)
          when :integer then options[:only_integer] == true ? given(options) : truncated(given(options))
          else []
          end
        end

        def given(options)
          fixed = OPERATORS.filter_map { |name, operator| [operator, options[name]] if Sql.number?(options[name]) }
          options[:in].is_a?(Range) && Compatibility.numericality_in? ? fixed + Sql.bounds(options[:in]) : fixed
        end

        def truncated(bounds)
          bounds.filter_map { |operator, bound| [TRUNCATED[operator], bound.truncate] if TRUNCATED.key?(operator) }
        end
      end
    end
  end
end
