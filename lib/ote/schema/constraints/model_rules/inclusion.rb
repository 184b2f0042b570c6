# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # `validates :state, inclusion: { in: ... }`, with a fixed list or a range of numbers.
      class Inclusion < ValidatorRule
        BLANKS = { string: [""], text: [""], boolean: [false] }.freeze

        private

        def rule_for(name, options)
          case (allowed = options[:in] || options[:within])
          when Array, Set then listed(name, allowed.to_a, options)
          when Range then bounded(name, allowed, options)
          end
        end

        def listed(name, list, options)
          return if list.empty? || !list.all? { |value| value in String | Symbol | Numeric | true | false | nil }

          list += BLANKS.fetch(column(name).type, []) if options[:allow_blank]
          list += [nil] if allows_nil?(options)
          values(name, list.map { |value| model.type_for_attribute(name).serialize(value) })
        end

        def bounded(name, range, options)
          return unless %i[integer float decimal].include?(column(name).type)

          bounds = Sql.bounds(range).map { |operator, bound| Sql.compare(name, operator, bound) }
          check((not_null(name) unless allows_nil?(options)), *bounds)
        end
      end
    end
  end
end
