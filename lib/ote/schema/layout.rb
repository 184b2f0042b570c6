# frozen_string_literal: true

module Ote
  module Schema
    # What the application's schema says of one table. A database view is laid out as a table.
    #
    # `keys` has the columns of each unique index. `caseless` names the columns whose `=` ignores case. By column,
    # `native` has the types that generated rows hold as text, and `options` what a native enum allows.
    Layout = Struct.new(:name, :view, :keys, :references, :checks, :caseless, :native, :options, :documents,
                        :full_text, keyword_init: true)

    # `documents` names the text columns that must hold JSON. `full_text` has the columns of an SQLite FTS table.
    class Layout
      Reference = Struct.new(:target, :columns, :keys, :on_delete)
      Check = Struct.new(:name, :expression)

      def self.of(name, **known)
        new(name:, view: false, keys: [], references: [], checks: [], caseless: [], native: {}, options: {},
            documents: [], **known)
      end

      # Nil for any other table.
      def self.of_full_text(name, connection)
        virtual = VirtualTables.new(connection)
        of(name, full_text: virtual.columns(name)) if virtual.full_text_module(name)
      end

      # What the database says that it upholds. The block may refuse a foreign key.
      def self.constraints(table, connection, &)
        { keys: unique_indexes(table, connection).map(&:columns), references: references(table, connection, &),
          checks: checks(table, connection) }
      end

      def self.references(table, connection)
        keys = connection.foreign_keys(table).select { _1.validate? && (!block_given? || yield(_1)) }
        keys.map { |key| Reference.new(key.to_table, [*key.column], [*key.primary_key], key.on_delete) }
      end

      def self.checks(table, connection)
        checks = connection.supports_check_constraints? ? connection.check_constraints(table) : []
        checks.select(&:validate?).map { |check| Check.new(check.name, check.expression) }
      end

      # Those on plain columns and on all rows.
      def self.unique_indexes(table, connection)
        connection.indexes(table).select { |index| index.unique && !index.where && index.columns.is_a?(Array) }
      end

      # The tables and views of the application, without Rails' own.
      def self.names(connection)
        internal = [ActiveRecord::Base.schema_migrations_table_name, ActiveRecord::Base.internal_metadata_table_name]
        virtual = VirtualTables.new(connection)
        ((connection.tables | connection.views | virtual.names) - virtual.shadows - internal).sort
      end
    end
  end
end
