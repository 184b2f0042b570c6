# frozen_string_literal: true

module Ote
  module ScratchDatabase
    class Sqlite
      # Reads the layout of each table, and takes away what would reject or alter generated rows.
      class Flattening
        def initialize(connection)
          @connection = connection
        end

        def call
          drop_unmodelled
          views = @connection.views.to_h { |view| [view, pragma(:table_info, view)] }
          views.each { |view, columns| replace_by_table("VIEW", view, columns) }
          simplify_virtual_tables
          @connection.schema_cache.clear!
          Schema::Layout.names(@connection).index_with { layout(_1, views.key?(_1)) }
        end

        private

        # No constraint describes partial indexes, expression indexes or triggers.
        def drop_unmodelled
          @connection.select_rows(<<~SQL).each { |type, name| @connection.execute("DROP #{type} #{quote(name)}") }
            SELECT type, name FROM sqlite_master AS item WHERE type = 'trigger' OR type = 'index' AND (
              EXISTS (SELECT 1 FROM pragma_index_list(item.tbl_name) WHERE name = item.name AND partial) OR
              EXISTS (SELECT 1 FROM pragma_index_info(item.name) WHERE name IS NULL))
          SQL
        end

        # A full-text table may keep no text, or read it from another table. Each is made to hold its own rows.
        def simplify_virtual_tables
          virtual = Schema::VirtualTables.new(@connection)
          virtual.names.index_with { pragma(:table_info, _1) }.each do |table, columns|
            kind = virtual.full_text_module(table) or next replace_by_table("TABLE", table, columns)

            @connection.execute("DROP TABLE #{quote(table)}")
            list = columns.map { quote(_1["name"]) }.join(", ")
            @connection.execute("CREATE VIRTUAL TABLE #{quote(table)} USING #{kind}(#{list})")
          end
        end

        def replace_by_table(kind, name, columns)
          @connection.execute("DROP #{kind} #{quote(name)}")
          list = columns.map { |column| "#{quote(column["name"])} #{column["type"].presence || "numeric"}" }
          @connection.execute("CREATE TABLE #{quote(name)} (#{list.join(", ")})")
        end

        def layout(table, view) = Schema::Layout.of_full_text(table, @connection) || plain(table, view)

        def plain(table, view)
          checks = @connection.check_constraints(table).map { Schema::Layout::Check.new(_1.name, _1.expression) }
          caseless = @connection.columns(table).select { _1.collation&.casecmp?("nocase") }.map(&:name)
          Schema::Layout.of(table, view:, keys: keys(table), references: references(table), checks:, caseless:)
        end

        # Active Record's own list leaves out a `UNIQUE` inside `CREATE TABLE`.
        def keys(table)
          indexes = pragma(:index_list, table).select { |index| index["unique"] == 1 && index["origin"] != "pk" }
          indexes.map { |index| pragma(:index_info, index["name"]).pluck("name") }
        end

        def references(table)
          pragma(:foreign_key_list, table).group_by { |part| part["id"] }.values.map do |key|
            on_delete = { "CASCADE" => :cascade, "SET NULL" => :nullify }[key.first["on_delete"]]
            Schema::Layout::Reference.new(key.first["table"], key.pluck("from"), key.pluck("to").compact, on_delete)
          end
        end

        def pragma(name, argument) = @connection.exec_query("PRAGMA #{name}(#{quote(argument)})").to_a
        def quote(name) = @connection.quote_column_name(name)
      end
    end
  end
end
