# frozen_string_literal: true

module Ote
  module Tracing
    # One value of a query's result, before the application reads it.
    #
    # true, false and nil cannot carry a term, so reading such a value decides it.
    class Cell
      attr_reader :stored

      def initialize(stored, term)
        @stored = stored
        @term = term
        @run = Tracing.run
      end

      # A join looks for missing rows this way.
      def nil?
        Tracer.record_branch(Tracer.apply(:is_null, [@term]), stored.nil?) if live?
        stored.nil?
      end

      # The value as the driver gave it.
      def raw = dress(stored)

      # `value` is what `type` makes of the stored value.
      def dress(value, type = nil)
        return value if !live? || nil?

        kind = Tracer.type_of(@term)
        return value.tap { Tracer.record_branch(@term, ![0, "f", false].include?(stored)) } if kind == :boolean
        return value.tap { decide_among_values(type) } unless faithful?(value, kind)

        # Such text is often built into the name of a method or a template, where no hook sees it.
        Terms.enumerate(@term, stored) if kind == :text
        Terms.wrap(value, @term)
      end

      private

      def live? = @run&.equal?(Tracing.run)

      def faithful?(value, kind)
        case value
        when String then stored.eql?(Terms.concrete(value))
        when Integer then stored.is_a?(Numeric) && Tracing.muted { stored == Terms.concrete(value) }
        when Float, BigDecimal then fractional?(kind)
        else Times.moment?(value) && %i[time date].include?(kind)
        end
      end

      def fractional?(kind) = kind == :real || (kind == :integer && stored.is_a?(BigDecimal))

      # The type has made something else of it: the name of an enum, or a parsed document.
      def decide_among_values(type)
        return if Terms.enumerate(@term, stored)

        enum = type.is_a?(ActiveRecord::Enum::EnumType)
        enum ? Terms.choose(@term, stored, type.send(:mapping).values.compact) : ask_for_values
      end

      def ask_for_values
        column = Tracer.column_name(@term) or return
        arguments = column.split(".").map { |name| ":#{name}" }.join(", ")
        Tracer.warn_once("#{column} is tried with one value only. If the code depends on it, list its possible " \
                         "values in config/ote.rb: config.values #{arguments}, [...]")
      end
    end
  end
end
