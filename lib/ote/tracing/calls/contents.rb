# frozen_string_literal: true

module Ote
  module Tracing
    module Calls
      # Looks into the operands of a call, with no method that could make a decision.
      module Contents
        DEEPEST = 3
        WIDEST = 64

        class << self
          # The values, and what the containers among them hold.
          def of(values, depth = DEEPEST)
            inner = depth.zero? ? [] : values.flat_map { of(elements(_1).first(WIDEST), depth - 1) }
            values + inner
          end

          def include?(values, wanted)
            !(wanted in nil | true | false | Integer) && of(values).any? { same?(_1, wanted) }
          end

          # Whether the object has one of the symbolic operands itself, so that the hooks see what becomes of that.
          def keeps?(object, operands)
            return false if object in String | Symbol | Numeric | nil | true | false

            fields = object.instance_variables.map { object.instance_variable_get(_1) }
            of([object, *fields]).any? { |held| Opaque.term(held) && operands.any? { same?(_1, held) } }
          end

          # These keep or compare what they are given, and the hooks see how.
          def holder?(value)
            return value <= ActiveRecord::Base if value in Class

            value in Array | Hash | Set | Range | Struct | ActionController::Parameters | ActiveRecord::Base |
                     ActiveRecord::Relation | ActionDispatch::Request::Session
          end

          # Whether a value can be said to come from an input. A record's columns have terms of their own.
          def data?(value)
            (value in Kernel) && !(value in Module | Proc | Exception | ActiveRecord::Base | ActiveRecord::Relation |
                                            Arel::Nodes::Node | ActionController::Parameters)
          end

          private

          def same?(one, other) = one.__id__.equal?(other.__id__)

          def elements(value)
            case value
            when Array then value
            when Hash then value.keys + value.values
            when Struct then value.to_a
            when Range then [value.begin, value.end]
            else []
            end
          end
        end
      end
    end
  end
end
