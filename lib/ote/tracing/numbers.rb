# frozen_string_literal: true

require "bigdecimal"

module Ote
  module Tracing
    # Comparison and arithmetic on integers, floats and decimals.
    module Numbers
      ARITHMETIC = { "+": :add, "-": :subtract, "*": :multiply, "/": :divide, "%": :modulo }.freeze
      FRACTIONAL = { "/": :quotient, "%": :remainder, floor: :floor, ceil: :ceiling }.freeze
      RELATIONS = { "==": :equal, eql?: :equal, "<": :less, "<=": :at_most, ">": :less, ">=": :at_most }.freeze
      OPERATORS = [:==, :<, :<=, :>, :>=, :<=>, *ARITHMETIC.keys].freeze

      # Floats and decimals cannot be subclassed, so they are known by identity.
      module Tagged
        OPERATORS.each do |name|
          define_method(name) do |other|
            next super(other) unless Terms.of(self) || Terms.of(other)
            # The duration makes the same call with its seconds.
            next super(other) if name == :% && other.is_a?(ActiveSupport::Duration)

            Numbers.operate(name, self, other, Tracing.muted { super(Terms.concrete(other)) })
          end
        end

        def ===(other) = Terms.of(self) || Terms.of(other) ? self == other : super

        { zero?: :==, positive?: :>, negative?: :< }.each do |name, operator|
          define_method(name) { Terms.of(self) ? public_send(operator, 0) : super() }
        end

        %i[to_i to_f to_d round floor ceil abs].each do |name|
          define_method(name) do |*args, **options|
            term = Terms.of(self) or next super(*args, **options)
            result = Tracing.muted { super(*args, **options) }
            next self if result.equal?(self)
            next Terms.wrap(result, term) if %i[to_f to_d].include?(name)
            next Terms.wrap(result, Terms.apply(FRACTIONAL[name], self)) if FRACTIONAL.key?(name) && args.empty?

            result.tap { Terms.escape(self) }
          end
        end
      end

      # The left operand of an operator whose right operand is a symbolic integer.
      class Reflected
        NAMES = [*OPERATORS, :**, :&, :|, :^, :div, :divmod, :fdiv, :quo, :modulo, :remainder, :pow].freeze

        def self.for?(frame) = NAMES.include?(frame.base_label.to_sym)

        def initialize(number)
          @number = number
        end

        NAMES.each do |name|
          define_method(name) do |symbolic|
            next Numbers.mask(symbolic, @number) if name == :& && @number.is_a?(Integer)
            next Numbers.concretely(name, @number, symbolic) unless OPERATORS.include?(name)

            Numbers.operate(name, @number, symbolic, Tracing.muted { @number.public_send(name, symbolic.ote_value) })
          end
        end
      end

      # `Integer(text)` is `to_i` for a numeral, and the comparison lets a run find one.
      module Parsing
        private

        def Integer(value, *base, **options) # rubocop:disable Naming/MethodName
          numeral = Terms.of(value) && (base.empty? || base == [10]) && Numbers.integer(value, base)
          numeral || super(Terms.concrete(value), *base, **options)
        end
      end

      class << self
        def install
          [Float, BigDecimal].each { |klass| klass.prepend(Tagged) }
          Kernel.prepend(Parsing)
          Range.prepend(Ranges)
          strict_methods.each { |owner, names| owner.prepend(concrete_arguments(owner, names)) }
        end

        # `5 < price` never calls the float. These hooks slow all arithmetic, so they wait for the first symbolic one.
        def watch_integers
          return if @watching

          @watching = true
          Integer.prepend(Module.new.tap { |hooks| Native::Hooks.operators(hooks, OPERATORS.map(&:name)) })
        end

        def integer(value, base)
          return value if value.is_a?(Integer) && base.empty?

          value.to_i if value.is_a?(String) && value.to_i.to_s == value
        end

        # Calls the method on the plain values.
        def concretely(name, *values)
          values.each { |value| Terms.escape(value) }
          receiver, *args = values.map { |value| Terms.concrete(value) }
          Tracing.muted { receiver.public_send(name, *args) }
        end

        def mask(bits, mask)
          return concretely(:&, bits, mask) unless (mask in Integer) && Terms.of(bits) && Terms.native(mask)

          Terms.wrap(bits.ote_value & Terms.concrete(mask), Terms.apply(:mask, bits, mask))
        end

        # Records or dresses the `result` that the plain values gave.
        def operate(name, left, right, result)
          right = right.value if right.is_a?(ActiveSupport::Duration) && (name == :/ || !ARITHMETIC.key?(name))
          return result unless right in Numeric
          return untraced([left, right], result) unless exact?(name, left, right)

          ARITHMETIC.key?(name) ? calculate(name, left, right, result) : compare(name, left, right, result)
        end

        def compare(name, left, right, result)
          case name
          when :<=> then result && Terms.order(left, right, result)
          when :>, :>= then Terms.decide(RELATIONS[name], right, left, result)
          else Terms.decide(RELATIONS[name], left, right, result)
          end
        end

        # The argument without its symbolic integers, or those of a hash of options.
        def plain(value)
          symbolic = value.instance_of?(Hash) && value.each_value.any?(SymbolicInteger)
          symbolic ? value.transform_values { |item| Terms.concrete(item) } : Terms.concrete(value)
        end

        private

        # These are written in C, and treat an integer that the VM does not know as some other kind of number.
        def strict_methods
          { Kernel => %i[Rational Complex BigDecimal], Integer => %i[gcd lcm gcdlcm pow remainder fdiv coerce step],
            Rational => %i[** coerce], BigDecimal => %i[** power div divmod modulo remainder quo coerce add sub mult],
            Time.singleton_class => %i[at], Date.singleton_class => %i[new civil], DateTime => %i[new_offset] }
        end

        def concrete_arguments(owner, names)
          Module.new do
            names.each do |name|
              define_method(name) do |*args, &block|
                args.grep(SymbolicInteger) { |arg| Terms.escape(arg) }
                super(*args.map { |arg| (arg in SymbolicInteger) ? arg.ote_value : arg }, &block)
              end
              ruby2_keywords name
              send(:private, name) if owner.private_method_defined?(name)
            end
          end
        end

        def traceable?(*sides) = sides.any? { |side| Terms.of(side) } && sides.all? { |side| number?(side) }

        # An opaque number that is an integer in this run may have a fraction in another.
        def exact?(name, left, right)
          traceable?(left, right) && !(name == :== && (left in Integer) && !Terms.of(right) && right != right.floor)
        end

        def number?(value) = Numeric === value && Terms.native(value) # rubocop:disable Style/CaseEquality

        def calculate(name, left, right, result)
          return untraced([left, right], result) if !number?(result) || result.is_a?(Rational)
          return Terms.wrap(result, Terms.apply(ARITHMETIC[name], left, right)) if linear?(name, left, right, result)
          return Terms.wrap(result, Terms.apply(FRACTIONAL[name], left, right)) if fractional?(name, left, right)

          untraced([left, right], result)
        end

        def untraced(sides, result) = result.tap { sides.each { |side| Terms.escape(side) } }

        def fractional?(name, left, right)
          FRACTIONAL.key?(name) && !left.is_a?(Integer) && right.is_a?(Integer) && !Terms.of(right) && right.positive?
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
