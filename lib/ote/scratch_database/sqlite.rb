# frozen_string_literal: true

module Ote
  module ScratchDatabase
    # A scratch database in this process's memory.
    class Sqlite
      CONFIG = { "adapter" => "sqlite3", "database" => ":memory:" }.freeze

      # `instead_of` is an adapter of the application's for which Ote has no back end.
      attr_reader :layouts, :definitions, :instead_of

      def initialize(instead_of = nil)
        @instead_of = instead_of
      end

      def dialect = "sqlite"
      def title = "SQLite"

      def build
        connect do
          @connection.extend(Portability::Statements)
          Schema::Files.load_into(self)
          @layouts = Flattening.new(@connection).call
          @definitions = read_definitions
        end
      end

      def reset = connect { @sqlite.execute_batch(definitions.join(";\n")) }
      def drop = nil
      def load_structure(sql) = @sqlite.execute_batch(sql.gsub(/^CREATE TABLE sqlite_\w+\(.*\);$/, ""))
      def as_stored(_column, value) = value

      # A row that breaks an index which no constraint states is left out. The run then leaves its predicted path.
      def load(tables) = tables.each { |table, rows| rows.each { |row| insert(table).execute!(*row) } }

      # Calls `listener` with each statement from now on, its values written in. Nil stops that.
      def listen(listener) = @sqlite.trace(listener)

      private

      def connect
        @inserts = {}
        ScratchDatabase.connect(CONFIG) do |connection|
          @sqlite = (@connection = connection).raw_connection
          yield
          # Rows are loaded in any order, and may break a check that was dropped or could not be parsed.
          @sqlite.execute_batch("PRAGMA foreign_keys = OFF; PRAGMA ignore_check_constraints = ON")
          set_apart_new_ids
        end
      rescue LoadError => e
        raise SetupError,
              "SQLite cannot be used (#{e.message.lines.first.strip}). Add `gem \"sqlite3\"` to the Gemfile."
      end

      # A virtual table makes its own shadow tables.
      def read_definitions
        @connection.select_rows(<<~SQL).to_h.except(*Schema::VirtualTables.new(@connection).shadows).values
          SELECT name, sql FROM sqlite_master WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite!_%' ESCAPE '!'
          ORDER BY rowid
        SQL
      end

      def insert(table)
        @inserts[table] ||= Schema::Catalog.columns(table).then do |columns|
          names = columns.map { @connection.quote_column_name(_1.name) }
          @sqlite.prepare("INSERT OR IGNORE INTO #{@connection.quote_table_name(table)} (#{names.join(", ")}) " \
                          "VALUES (#{names.map { "?" }.join(", ")})")
        end
      end

      # The id of a row shows whether the run itself inserted it.
      def set_apart_new_ids
        return if @sqlite.execute("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_sequence'").empty?

        @sqlite.execute("DELETE FROM sqlite_sequence")
        @sqlite.execute("INSERT INTO sqlite_sequence SELECT name, ? FROM sqlite_master WHERE type = 'table'",
                        [Native::Exploration::FIRST_NEW_ID])
      end
    end
  end
end
