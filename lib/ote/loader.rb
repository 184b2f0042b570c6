# frozen_string_literal: true

require_relative "scratch_database"

module Ote
  # Puts the rows of an input into the scratch database.
  class Loader
    def initialize
      @connection = ScratchDatabase.connection
      @inserts = {}
      set_apart_new_ids
    end

    # A row that breaks an index which no constraint states is left out. The run then leaves its predicted path.
    def load(tables)
      tables.each do |table, rows|
        rows.each { |row| insert(table, row.size).execute!(*row) }
      end
    end

    private

    def sqlite = @sqlite ||= @connection.raw_connection

    def insert(table, width)
      @inserts[table] ||= sqlite.prepare(
        "INSERT OR IGNORE INTO #{@connection.quote_table_name(table)} VALUES (#{Array.new(width, "?").join(", ")})"
      )
    end

    # The id of a row shows whether the run itself inserted it.
    def set_apart_new_ids
      return if sqlite.execute("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_sequence'").empty?

      sqlite.execute("DELETE FROM sqlite_sequence")
      sqlite.execute("INSERT INTO sqlite_sequence SELECT name, ? FROM sqlite_master WHERE type = 'table'",
                     [Native::Exploration::FIRST_NEW_ID])
    end
  end
end
