# frozen_string_literal: true

module Ote
  module Tracing
    # Pairs Ruby values with their terms, and reports the decisions that are made about them.
    module Terms
      EPOCH = Date.new(1970, 1, 1)
      # A longer list of allowed values is not tried one by one.
      MOST_OPTIONS = 64
      # The solver counts reals in millionths.
      LARGEST_REAL = 1e12

      class << self
        # Nil for a concrete value, and for one that has outlived its run.
        def of(value)
          run = Tracing.run or return
          case value
          when SymbolicInteger, SymbolicString then value.ote_term(run)
          else run.tags[value]
          end
        end

        def concrete(value)
          case value
          when SymbolicInteger, SymbolicString then value.ote_value
          else value
          end
        end

        # The value's own term, or a constant. Nil if no term can state it.
        def operand(value) = of(value) || native(value)&.then { |constant| Tracer.constant(constant) }

        # The form in which the extension takes a value.
        def native(value)
          case (value = concrete(value))
          when Integer then value if value.bit_length < 63
          when String, true, false then value
          when Float, BigDecimal, Rational then native_real(value)
          when Time, Date then native_moment(value)
          end
        end

        # An object that behaves as `value` and carries `term`.
        def wrap(value, term)
          wrapped = carrier(concrete(value), term)
          Tracer.note_held(term, native(value))
          wrapped
        end

        def apply(operation, *values) = Tracer.apply(operation, values.map { |value| operand(value) })

        # Records that `operation` on the two values gave `outcome`. Returns the outcome that the handler is to see.
        def decide(operation, left, right, outcome)
          terms = [operand(left), operand(right)]
          return outcome.tap { [left, right].each { escape(_1) } } unless terms.all?

          Tracer.record_branch(Tracer.apply(operation, terms), outcome)
        end

        # The same for `<=>`.
        def order(left, right, sign)
          return -1 if decide(:less, left, right, sign.negative?)

          decide(:equal, left, right, sign.zero?) ? 0 : 1
        end

        # Branches over the options in turn, up to the one that the term has as its value, and returns that.
        def choose(term, value, options)
          options.find do |option|
            equal = Tracing.muted { concrete(option) == concrete(value) }
            Tracer.force(Tracer.apply(:equal, [term, operand(option)]), equal, :outcome, nil)
          end
        end

        # Branches over the values that the constraints allow. False if they do not list them.
        def enumerate(term, value)
          options = Tracer.domain(term)
          return false unless options && options.size <= MOST_OPTIONS

          choose(term, value, options.compact)
          Tracer.settle(term)
          true
        end

        # `value` is used in a way that no term can follow. What the application's call makes of that is opaque.
        def escape(value)
          term = of(value) or return
          Tracer.escape(term) unless Tracer.settled?([term]) || enumerate(term, value)
        end

        private

        def native_real(value) = Tracing.muted { value.to_f if value.finite? && value.abs < LARGEST_REAL }

        def native_moment(value)
          case value
          when Time, DateTime then [:time, Tracing.muted { value.to_i }]
          else [:date, value.jd - EPOCH.jd]
          end
        end

        def carrier(value, term)
          case value
          when Integer then SymbolicInteger.build(value, term, Tracing.run)
          when String then SymbolicString.build(value, term, Tracing.run)
          when Float then tag(own_float(value), term)
          when BigDecimal then tag(own_decimal(value), term)
          else tag(value, term)
          end
        end

        def own_float(value)
          Numbers.watch_integers
          Native::Allocator.float(value)
        end

        # Zero is shared by everything that makes it.
        def own_decimal(value)
          tagged = of(value)
          Tracing.muted { tagged || value.zero? ? -(-value) : value }
        end

        def tag(value, term)
          Tracing.run.tags[value] = term
          value
        end
      end
    end
  end
end
