# frozen_string_literal: true

module Ote
  module Tracing
    # A query's result whose values are decided only when they are read.
    class TracedResult < ActiveRecord::Result
      # `readings` says which rows of the real result the handler sees. `number` is as for WholeResults.
      def self.build(result, readings, number)
        cells = readings.map { |position, *rest| cells_of(result.rows[position].dup, *rest, number) }
        traced = like(result, cells, self)
        traced.ote_number = number
        Attributes.claim? ? traced.deferred : traced
      end

      # With the columns of `result`. From Rails 8.1, `column_types` is not in the form that the constructor takes.
      def self.like(result, rows, kind = ActiveRecord::Result)
        kind.new(result.columns, rows, result.instance_variable_get(:@column_types))
      end

      def self.cells_of(row, terms, replaced, number)
        replaced.each { |output, value| row[output] = value }
        row.zip(terms).map { |stored, term| term ? Cell.new(stored, term, number) : stored }
      end
      private_class_method :cells_of

      attr_writer :ote_number

      # The same result with its cells still in it, for making records.
      def deferred = TracedResult.like(self, @cells || @rows)

      def rows
        @cells ||= @rows.tap { |cells| @rows = map_cells(cells, &:raw) }
        @rows
      end

      def empty? = @rows.empty?

      # From Rails 8.
      def indexed_rows = rows.then { super }

      def cast_values(types = {})
        cells = @cells || @rows
        stored = map_cells(cells, &:stored)
        values = Tracing.muted { TracedResult.like(self, stored).cast_values(types) }
        dressed = values.zip(cells).map { |row, own| dress_row(own, row) }
        whole_column?(types, values, stored) ? WholeResults.mark(dressed, @ote_number, WholeResults::Column) : dressed
      end

      private

      def whole_column?(types, values, stored)
        return false unless columns.one?

        case types.is_a?(Array) ? types.first : types&.[](columns.first)
        when ActiveModel::Type::Integer, ActiveModel::Type::ImmutableString then values == stored.flatten
        when ActiveModel::Type::Boolean then true
        else false
        end
      end

      def map_cells(rows) = rows.map { |row| row.map { |cell| cell.is_a?(Cell) ? yield(cell) : cell } }

      # Active Record gives a row of one column as a bare value.
      def dress_row(cells, row)
        columns.one? ? dress(cells.first, row) : cells.zip(row).map { |cell, value| dress(cell, value) }
      end

      def dress(cell, value) = cell.is_a?(Cell) ? cell.dress(value) : value

      def hash_rows
        rows
        super
      end
    end
  end
end
