# frozen_string_literal: true

module Ote
  module Tracing
    # Pairs Ruby values with their terms, and reports the decisions that are made about them.
    module Terms
      EPOCH = Date.new(1970, 1, 1)
      # A longer list of allowed values is not tried one by one.
      MOST_OPTIONS = 64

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
          when Float, BigDecimal, Rational then Tracing.muted { value.to_f } if value.finite?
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

        # Records that `operation` on the two values gave `outcome`.
        def decide(operation, left, right, outcome)
          terms = [operand(left), operand(right)]
          Tracer.record_branch(Tracer.apply(operation, terms), outcome) if terms.all?
          outcome
        end

        # Records what `<=>` found.
        def order(left, right, sign)
          decide(:equal, left, right, sign.zero?) unless decide(:less, left, right, sign.negative?)
        end

        # Branches over the options in turn, up to the one that the term has as its value.
        def choose(term, value, options)
          options.any? do |option|
            equal = Tracing.muted { concrete(option) == concrete(value) }
            Tracer.record_branch(Tracer.apply(:equal, [term, operand(option)]), equal)
            equal
          end
        end

        # Branches over the values that the constraints allow. False if they do not list them.
        def enumerate(term, value)
          options = Tracer.domain(term)
          return false unless options && options.size <= MOST_OPTIONS

          choose(term, value, options.compact)
          true
        end

        # `value` is about to be used in a way that no term can follow.
        def escape(value, how)
          term = of(value) or return
          return if enumerate(term, value) || !Tracer.called_directly?

          Tracer.warn("#{Tracer.column_name(term) || "a value"} turns concrete in #{how}")
        end

        private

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
