# frozen_string_literal: true

module Ote
  module Tracing
    # Extends the array that `pluck` returns. It holds only the rows that the handler sees, but `include?` answers for
    # all of them, until the array is changed.
    module PluckedColumn
      # `column` is the number that the tracer gave to the result.
      def self.mark(values, column)
        Tracing.run.columns[values] = [column, values.map(&:__id__)]
        values.extend(self)
      end

      def self.member(values, value)
        return unless Tracing.run && (value in Integer | String)

        column, elements = Tracing.run.columns[values]
        return unless elements == values.map(&:__id__)

        Terms.operand(value)&.then { |term| Tracer.record_member(column, term, Terms.native(value)) }
      end

      %i[include? member?].each do |name|
        define_method(name) { |value| PluckedColumn.member(self, value).then { _1.nil? ? super(value) : _1 } }
      end
    end
  end
end
