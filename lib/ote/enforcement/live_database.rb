# frozen_string_literal: true

module Ote
  module Enforcement
    # The application's own databases, as the Catalog's source. It only reads their definitions.
    class LiveDatabase
      DIALECTS = { /sqlite/i => "sqlite", /postg/i => "postgresql", /mysql|trilogy/i => "mysql" }.freeze

      # Every model is loaded, since each may have a database of its own.
      def self.open
        @open ||= begin
          Rails.application.eager_load!
          Schema::Catalog.source = database = new
          Adapter.install(database.connections.map(&:class))
          Project::ConfigFile.load
          database
        end
      end

      def connections
        @connections ||= [ActiveRecord::Base, *ActiveRecord::Base.descendants.select(&:abstract_class?)]
                         .map(&:connection_pool).uniq.map { |pool| Compatibility.lease(pool) }
      end

      def dialect
        name = connections.first.adapter_name
        DIALECTS.find { |pattern, _| pattern.match?(name) }&.last or
          raise SetupError, "Ote cannot enforce a policy on the #{name} adapter."
      end

      def as_stored(_column, value) = value

      def connection_for(table) = homes.fetch(table, connections.first)

      def layouts = @layouts ||= homes.to_h { |table, connection| [table, layout(table, connection)] }

      private

      def homes
        @homes ||= connections.reverse.flat_map { |it| Schema::Layout.names(it).product([it]) }.to_h
      end

      def layout(table, connection) = Schema::Layout.of_full_text(table, connection) || plain(table, connection)

      def plain(table, connection)
        columns = connection.columns(table)
        native = columns.select { |column| %i[uuid enum].include?(column.type) }.to_h { [_1.name, _1.sql_type] }
        caseless = columns.select { caseless?(_1) }.map(&:name)
        Schema::Layout.of(table, **constraints(table, connection), native:, caseless:)
      end

      def constraints(table, connection)
        unchecked = connection.adapter_name == "SQLite" && connection.select_value("PRAGMA foreign_keys").zero?
        Schema::Layout.constraints(table, connection) { |key| !unchecked && !key.try(:deferrable) }
      end

      def caseless?(column) = column.type == :citext || column.collation.to_s.match?(/\Anocase\z|_ci\z/i)
    end
  end
end
