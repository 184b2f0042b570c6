# frozen_string_literal: true

require "forwardable"

module Ote
  # The only database on which handlers run. It is built from the application's schema, in SQLite's memory or on the
  # server that the tests use.
  #
  # Its pool belongs to no connection handler of the application, so nothing that walks those can close it, enlist it
  # in fixtures or turn its query cache on.
  module ScratchDatabase
    POOL = { "reaping_frequency" => 0, "idle_timeout" => 0 }.freeze

    # Keeps `ActiveRecord::Base.cache { ... }` from hiding queries, and `load_async` from handing them to a thread.
    module InSight
      def cache = yield
      def enable_query_cache = yield
      def enable_query_cache! = nil
      def async_enabled? = false
    end

    class << self
      extend Forwardable

      # As the Catalog's source.
      def_delegators :backend, :layouts, :dialect, :as_stored

      def install
        Schema::Catalog.source = self
        Schema::Files.paths
        Redirection.install
      end

      # Loading Active Record runs the application's hooks, which may get here first.
      def build
        return if @backend

        require "active_record/base"
        Dependencies::Tables.aside { (@backend = Choice.backend).build } unless @backend
      end

      # Initializers may query the database before the boot is over.
      def pool = build.then { @pool }
      def backend = build.then { @backend }
      def connection = Compatibility.lease(pool)
      def connection_for(_table) = connection

      # Replaces the database by an empty one. A forked process must call this first.
      def reset = Dependencies::Tables.aside { backend.reset }

      # Removes from the server what this process has made there, and what its forks have.
      def drop = @backend&.drop

      def rolled_back
        depth = connection.open_transactions
        connection.begin_transaction(joinable: false, _lazy: false)
        yield
      ensure
        connection.rollback_transaction while connection.open_transactions > depth
      end

      # For a backend: makes this the database of every model, and yields its connection to be set up.
      def connect(config)
        @pool = Redirection.real_pool(config.merge(POOL)).extend(InSight)
        yield connection.extend(InSight)
        # A second connection, as another thread would get, would not see the rows of the run.
        Compatibility.pin(@pool)
      end
    end
  end
end
