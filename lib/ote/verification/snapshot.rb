# frozen_string_literal: true

module Ote
  module Verification
    # The rows of every table at one moment, with each value as text.
    class Snapshot
      # `now` is the run's time.
      def initialize(now)
        @now = now
        @taken = Time.at(Process.clock_gettime(Process::CLOCK_REALTIME)).utc
        @tables = Enforcement::Context.under(nil) { Schema::Catalog.tables.index_with { rows(_1) } }
      end

      # Each row that differs from `earlier`, as the extension takes it.
      def changes_since(earlier)
        @tables.flat_map do |table, rows|
          before, after = [earlier.tables[table], rows.map { stopped(_1, earlier.taken) }].map { by_key(table, _1) }
          (before.keys | after.keys).filter_map { change(table, before[_1], after[_1])&.merge(table:) }
        end
      end

      protected

      attr_reader :tables, :taken

      private

      def rows(table)
        connection = ScratchDatabase.connection
        names = Schema::Catalog.columns(table).map { connection.quote_column_name(_1.name) }
        rows = connection.select_rows("SELECT #{names.join(", ")} FROM #{connection.quote_table_name(table)}")
        rows.map { |row| row.map { text(_1) } }
      end

      def text(value)
        case value
        when Time then value.getutc.strftime("%F %T")
        when true, false then value ? "1" : "0"
        else value && Console.utf8(value.to_s)
        end
      end

      # The database's own clock, which `insert_all` uses, was not stopped with Ruby's.
      def stopped(row, since)
        span = text(since)..text(@taken)
        row.map { _1&.match?(/\A[-\d]{10} [:\d]{8}/) && span.cover?(_1[0, 19]) ? text(@now) : _1 }
      end

      def by_key(table, rows)
        key = key(table)
        rows.index_by { key.empty? ? _1 : _1.values_at(*key) }
      end

      def key(table)
        Schema::Catalog.primary_key(table).map { |name| Schema::Catalog.columns(table).index { _1.name == name } }
      end

      def change(table, old, new)
        return { verb: :delete, row: old, cells: [] } unless new
        return { verb: :insert, row: new, cells: given(table, new) } unless old

        cells = new.each_index.reject { old[_1] == new[_1] }.map { [_1, new[_1]] }
        { verb: :update, row: old, cells: } if cells.any?
      end

      # What the database would not have put there by itself.
      def given(table, row)
        columns = Schema::Catalog.columns(table)
        key = key(table)
        positions = row.each_index.to_a - (key.one? ? key : [])
        positions.reject { default?(columns[_1], row[_1]) }.map { [_1, row[_1]] }
      end

      def default?(column, value)
        return true if value.nil? || column.try(:default_function)

        type = Schema::Catalog.cast_type(column)
        type.deserialize(value) == type.deserialize(column.try(:default))
      end
    end
  end
end
