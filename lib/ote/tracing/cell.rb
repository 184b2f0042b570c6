# frozen_string_literal: true

module Ote
  module Tracing
    # One value of a query's result, before the application reads it.
    #
    # true, false and nil cannot carry a term, so reading such a value decides it.
    class Cell
      # `result` is as for WholeResults.
      attr_reader :stored, :result

      def initialize(stored, term, result = nil)
        @result = result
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
        return value if !live? || read.nil?

        kind = Tracer.type_of(@term)
        return value.tap { Tracer.record_branch(@term, ![0, "f", false].include?(stored)) } if kind == :boolean
        return converted(value, type) unless faithful?(value, kind)

        # Such text is often built into the name of a method or a template inside a library.
        settle if kind == :text
        Terms.wrap(value, @term)
      end

      private

      def read = tap { Native::Deeds.read(@term, Terms.native(stored)) }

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
      def converted(value, type)
        Native::Deeds.parsed(@term) if value in Hash | Array
        return value if settle
        return value.tap { Terms.choose(@term, stored, type.send(:mapping).values.compact) } if enum?(type)
        return Documents.of(value, stored, @term) if value in Hash | Array

        Calls::Contents.data?(value) ? Opaque.cell(value, @term) : value
      end

      def enum?(type) = type.is_a?(ActiveRecord::Enum::EnumType)

      # Whether the run has its very value from now on.
      def settle = Terms.enumerate(@term, stored) || sampled?

      # The user has said that the column's sample stands for all its values.
      def sampled?
        samples = Ote.settings.constraints.samples
        (samples.any? && samples.key?(Tracer.column_name(@term)&.split(".", 2))).tap { Tracer.settle(@term) if _1 }
      end
    end
  end
end
