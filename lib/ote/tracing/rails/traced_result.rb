# frozen_string_literal: true

module Ote
  module Tracing
    # A query's result whose values are decided only when they are read.
    class TracedResult < ActiveRecord::Result
      # `readings` says which rows of the real result the handler sees.
      def self.build(result, readings)
        cells = readings.map do |position, terms, counts|
          row = result.rows[position].dup
          counts.each { |output, count| row[output] = count }
          row.zip(terms).map { |stored, term| term ? Cell.new(stored, term) : stored }
        end
        traced = new(result.columns, cells, result.column_types)
        Attributes.claim? ? traced.deferred : traced
      end

      # The same result with its cells still in it, for making records.
      def deferred = ActiveRecord::Result.new(columns, @cells || @rows, column_types)

      def rows
        @cells ||= @rows.tap do |cells|
          @rows = cells.map do |row|
            row.map do |cell|
              cell.is_a?(Cell) ? cell.raw : cell
            end
          end
        end
        @rows
      end

      def empty? = @rows.empty?

      def cast_values(...)
        cells = @cells || @rows
        stored = cells.map { |row| row.map { |cell| cell.is_a?(Cell) ? cell.stored : cell } }
        values = Tracing.muted { ActiveRecord::Result.new(columns, stored, column_types).cast_values(...) }
        values.zip(cells).map do |row, own|
          columns.one? ? dress(own.first, row) : own.zip(row).map { |cell, value| dress(cell, value) }
        end
      end

      private

      def dress(cell, value) = cell.is_a?(Cell) ? cell.dress(value) : value

      def hash_rows
        rows
        super
      end
    end
  end
end
