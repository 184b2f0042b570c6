# frozen_string_literal: true

require "bigdecimal"

module Ote
  module Tracing
    # Comparison and arithmetic on integers, floats and decimals.
    module Numbers
      ARITHMETIC = { "+": :add, "-": :subtract, "*": :multiply, "/": :divide, "%": :modulo }.freeze
      OPERATORS = [:==, :<, :<=, :>, :>=, :<=>, *ARITHMETIC.keys].freeze

      # Floats and decimals cannot be subclassed, so they are known by identity.
      module Tagged
        OPERATORS.each do |name|
          define_method(name) do |other|
            next super(other) unless Terms.of(self) || Terms.of(other)

            Numbers.operate(name, self, other, Tracing.muted { super(Terms.concrete(other)) })
          end
        end

        { zero?: :==, positive?: :>, negative?: :< }.each do |name, operator|
          define_method(name) { Terms.of(self) ? public_send(operator, 0) : super() }
        end

        %i[to_i to_f to_d round floor ceil abs].each do |name|
          define_method(name) do |*args, **options|
            term = Terms.of(self) or next super(*args, **options)
            result = Tracing.muted { super(*args, **options) }
            next Terms.wrap(result, term) if %i[to_f to_d].include?(name)

            Tracer.called_directly? ? Numbers.opaque(name, self, result) : result
          end
        end
      end

      # The left operand of an operator whose right operand is a symbolic integer.
      class Reflected < BasicObject
        def initialize(number)
          @number = number
        end

        def respond_to_missing?(name, _private) = @number.respond_to?(name)

        def method_missing(name, symbolic, *rest)
          result = Tracing.muted { @number.public_send(name, symbolic.ote_value, *rest) }
          return Numbers.operate(name, @number, symbolic, result) if OPERATORS.include?(name)

          Terms.escape(symbolic, "Integer##{name}")
          result
        end
      end

      class << self
        def install = [Float, BigDecimal].each { |klass| klass.prepend(Tagged) }

        # Records or dresses the `result` that the plain values gave.
        def operate(name, left, right, result)
          right = right.value if right.is_a?(ActiveSupport::Duration) && !ARITHMETIC.key?(name)
          return result unless (Terms.of(left) || Terms.of(right)) && [left, right].all? { |side| number?(side) }

          ARITHMETIC.key?(name) ? calculate(name, left, right, result) : compare(name, left, right, result)
        end

        def compare(name, left, right, result)
          case name
          when :<=> then Terms.order(left, right, result) if result
          when :==, :eql? then Terms.decide(:equal, left, right, result)
          when :< then Terms.decide(:less, left, right, result)
          when :<= then Terms.decide(:at_most, left, right, result)
          when :> then Terms.decide(:less, right, left, result)
          when :>= then Terms.decide(:at_most, right, left, result)
          end
          result
        end

        def opaque(name, subject, result)
          return result unless number?(result)

          Terms.wrap(result, Tracer.opaque(name.to_s, result.is_a?(Integer) ? :integer : :real, Terms.of(subject), []))
        end

        private

        def number?(value) = Numeric === value && Terms.native(value) # rubocop:disable Style/CaseEquality

        def calculate(name, left, right, result)
          return result if !number?(result) || result.is_a?(Rational)
          return Terms.wrap(result, Terms.apply(ARITHMETIC[name], left, right)) if linear?(name, left, right, result)

          Tracer.called_directly? ? opaque(name, Terms.of(left) ? left : right, result) : result
        end

        def linear?(name, left, right, result)
          case name
          when :+, :- then true
          when :* then [left, right].any? { |side| side.is_a?(Integer) && !Terms.of(side) }
          else result.is_a?(Integer) && !Terms.of(right) && right.positive?
          end
        end
      end
    end
  end
end
