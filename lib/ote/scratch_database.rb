# frozen_string_literal: true

require_relative "scratch_database/redirection"
require_relative "scratch_database/schema_file"

module Ote
  # The only database that a task opens: SQLite in this process's memory, built from the application's schema.
  #
  # Its pool belongs to no connection handler of the application, so nothing that walks those can close it, enlist it
  # in fixtures or turn its query cache on.
  module ScratchDatabase
    CONFIG = { "adapter" => "sqlite3", "database" => ":memory:", "reaping_frequency" => 0, "idle_timeout" => 0 }.freeze

    # Keeps `ActiveRecord::Base.cache { ... }` from hiding queries.
    module Uncached
      def cache = yield
      def enable_query_cache = yield
      def enable_query_cache! = nil
    end

    class << self
      def install
        SchemaFile.paths
        Redirection.install
      end

      # Loading Active Record runs the application's hooks, which may get here first.
      def build
        return if @pool

        require "active_record/base"
        connect { SchemaFile.load_into(connection) } unless @pool
      end

      # Initializers may query the database before the boot is over.
      def pool
        build
        @pool
      end

      def connection = pool.respond_to?(:lease_connection) ? pool.lease_connection : pool.connection

      # Replaces the database by an empty one. A forked process must call this first.
      def reset
        definitions = @definitions
        connect { connection.raw_connection.execute_batch(definitions) }
      end

      def rolled_back
        depth = connection.open_transactions
        connection.begin_transaction(joinable: false, _lazy: false)
        yield
      ensure
        connection.rollback_transaction while connection.open_transactions > depth
      end

      private

      def connect
        @pool = Redirection.real_pool(CONFIG).extend(Uncached)
        connection.extend(Uncached)
        yield
        @definitions ||= definitions
        # Rows are loaded in any order, and the constraints already keep references whole.
        connection.execute("PRAGMA foreign_keys = OFF")
        # Generated rows may break a check that was dropped or could not be parsed.
        connection.execute("PRAGMA ignore_check_constraints = ON")
        # A second connection, as another thread would get, is a second database.
        pool.respond_to?(:pin_connection!) ? pool.pin_connection!(true) : pool.lock_thread = true
      end

      def definitions
        connection.select_values(<<~SQL).join(";\n")
          SELECT sql FROM sqlite_master WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite!_%' ESCAPE '!' ORDER BY rowid
        SQL
      end
    end
  end
end
