# frozen_string_literal: true

module Ote
  module Tracing
    # Takes terms through Active Model's type conversions, whose own checks are no decisions of the application's.
    module Types
      CONVERSIONS = %i[cast serialize deserialize serialize_cast_value].freeze
      OPERATIONS = { Integer => :to_integer, String => :to_text, Float => :to_real, BigDecimal => :to_real }.freeze

      DATE = "2030-06-15"

      # For the types of numbers, text and times.
      module Plain
        CONVERSIONS.each do |name|
          define_method(name) do |value|
            next super(Terms.concrete(value)) unless Terms.of(value)

            Types.convert(value, Tracing.muted { super(Terms.concrete(value)) }, self)
          end
        end

        def serializable?(value, &) = Tracing.muted { super(Terms.concrete(value), &) }
      end

      # An enum's value is always decided.
      module Enum
        %i[cast serialize deserialize assert_valid_value].each do |name|
          define_method(name) do |value|
            term = Terms.of(value)
            chosen = Terms.choose(term, value, [*mapping.keys, *mapping.values].grep(value.class).uniq) if term
            result = super(chosen || Terms.concrete(value))
            term && !chosen && (result in String) ? Types.unlisted(result, term, subtype.type) : result
          end
        end
      end

      class << self
        def install
          plain = %i[Integer Float Decimal ImmutableString String Date DateTime]
          plain.each { Hook.attach(ActiveModel::Type.const_get(_1), Plain, optional: %i[serialize_cast_value]) }
          # It hands what it lacks to the type that it wraps.
          ActiveRecord::AttributeMethods::TimeZoneConversion::TimeZoneConverter.prepend(Plain)
          Hook.attach(ActiveRecord::Enum::EnumType, Enum)
          # These look at the text of a time before they call their parents.
          postgresql_types.each { |type| type.prepend(Plain) }
        end

        def convert(value, result, type)
          term = Terms.of(value)
          result = from_text(value, result, type.type) if value.is_a?(String)
          Times.moment?(result) ? moment(term, result) : number_or_text(term, result)
        end

        # Text that names no value of an enum goes to the database as it is, which may read a number in it.
        def unlisted(text, term, kind)
          term = Tracer.unknown(["a conversion to an enum", Calls::OWN], :integer, [term], 0) if kind == :integer
          term ? Terms.wrap(text, term) : text
        end

        private

        def from_text(text, result, kind)
          return parsed(Terms.of(text), result, kind) if %i[date datetime].include?(kind)

          kind == :integer && numeral(text, Terms.of(text)) ? result || 0 : result
        end

        def postgresql_types
          return [] unless ScratchDatabase.backend.dialect == "postgresql"

          %i[Date DateTime Decimal].map { ActiveRecord::ConnectionAdapters::PostgreSQL::OID.const_get(_1) }
        end

        # Active Record looks for no row when an id is not a number.
        def numeral(text, term)
          plain = text.ote_value
          round_trip = Tracer.apply(:to_text, [Tracer.apply(:to_integer, [term])])
          Tracer.force(Tracer.apply(:equal, [round_trip, term]), plain.to_i.to_s == plain, :outcome, nil)
        end

        # Generated text is no date.
        def parsed(term, result, kind)
          # SQLite gives the maximum of a column of times as text.
          return result if %i[time date].include?(Tracer.type_of(term))

          valid = Tracer.unknown(["a conversion to a #{kind}", Calls::OWN], :boolean, [term], 0) or return result
          Tracer.offer(valid, true, [DATE])
          return unless Tracer.force(valid, !result.nil?, :outcome, nil)

          result || Tracing.muted { kind == :date ? Date.parse(DATE) : Time.zone.parse(DATE) }
        end

        def number_or_text(term, result)
          operation = OPERATIONS.find { |klass, _| result.is_a?(klass) }&.last
          operation && Terms.native(result) ? Terms.wrap(result, Tracer.apply(operation, [term])) : result
        end

        def moment(term, result)
          Terms.wrap(result, Tracer.apply(result.instance_of?(Date) ? :to_date : :to_time, [term]))
        end
      end
    end
  end
end
