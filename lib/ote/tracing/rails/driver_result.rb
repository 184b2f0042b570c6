# frozen_string_literal: true

require "delegate"

module Ote
  module Tracing
    # What `execute` returns for a traced query, in place of the driver's own result: its rows, with the usual methods.
    class DriverResult < SimpleDelegator
      def self.of(result)
        dialect = ScratchDatabase.backend.dialect
        if dialect == "sqlite"
          result.to_a
        else
          new(dialect == "mysql" ? result.rows : result.to_a, result)
        end
      end

      def initialize(rows, result)
        super(rows)
        @result = result
      end

      def fields = @result.columns
      def values = @result.rows
      def getvalue(row, column) = values.fetch(row).fetch(column)
      def field_values(name) = column_values(fields.index(name.to_s))
      def column_values(index) = values.pluck(index)
      def ntuples = values.size
      def each(as: nil, &block) = (as == :hash ? @result.to_a : __getobj__).each(&block)
      def each_row(&) = values.each(&)
      def clear = nil
      alias num_tuples ntuples
      alias cmd_tuples ntuples
      alias free clear
    end
  end
end
