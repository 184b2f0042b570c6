# frozen_string_literal: true

module Ote
  module Schema
    # SQLite's virtual tables, which Active Record lists with the tables in which they keep their data, or not at all.
    class VirtualTables
      FULL_TEXT = /\bUSING\s+"?(fts[345])\b/i
      Column = Struct.new(:name, :type, :sql_type, :null, :default, :collation)

      def initialize(connection)
        @connection = connection
      end

      def names = definitions.keys
      def full_text_module(name) = definitions[name]&.[](FULL_TEXT, 1)

      def shadows
        names.any? ? @connection.select_values("SELECT name FROM pragma_table_list WHERE type = 'shadow'") : []
      end

      # Those of a full-text table are declared with no type, and it has a `rowid` besides.
      def columns(name)
        declared = @connection.select_values("SELECT name FROM pragma_table_info(#{@connection.quote(name)})")
        [*declared.map { Column.new(_1, :text, "text", true) }, Column.new("rowid", :integer, "integer", false)]
      end

      private

      def definitions
        @definitions ||= @connection.adapter_name == "SQLite" ? @connection.select_rows(<<~SQL).to_h : {}
          SELECT name, sql FROM sqlite_master WHERE type = 'table' AND rootpage = 0
        SQL
      end
    end
  end
end
