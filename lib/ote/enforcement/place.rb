# frozen_string_literal: true

require "concurrent"

module Ote
  module Enforcement
    # Which tables the names in a statement mean. A row of one shard says nothing of the same table on another.
    class Place
      ADDRESS = %i[adapter host port socket database].freeze
      TABLES = Concurrent::Map.new

      # `pool` is nil for a connection that has none, as while it is being set up.
      attr_reader :pool, :search_path

      def initialize(connection)
        @pool = connection.pool if connection.pool.is_a?(ActiveRecord::ConnectionAdapters::ConnectionPool)
        # Active Record remembers it.
        @search_path = Context.under(nil) { connection.schema_search_path } if postgresql?(connection)
      end

      def same?(other) = !pool.nil? && pool.equal?(other.pool) && search_path == other.search_path

      def rival?(other)
        return false if same?(other)
        return true unless pool && other.pool

        (search_path != other.search_path || !same_rows?(other.pool)) && tables.intersect?(other.tables)
      end

      protected

      def tables
        TABLES[pool.db_config.configuration_hash] ||=
          Context.under(nil) { pool.with_connection { |connection| Schema::Layout.names(connection) } }
      end

      private

      def postgresql?(connection) = pool && connection.respond_to?(:schema_search_path)

      # A replica has the rows of its shard.
      def same_rows?(other)
        configs = [pool, other].map(&:db_config)
        Compatibility.shard(pool) == Compatibility.shard(other) &&
          (configs.any?(&:replica?) || configs.map { _1.configuration_hash.values_at(*ADDRESS) }.uniq.one?)
      end
    end
  end
end
