# frozen_string_literal: true

module Ote
  module ScratchDatabase
    # Scratch databases on the server of the application's tests. The first gets the schema, and each process that
    # runs handlers gets a copy of that. A subclass has what is particular to one kind of server.
    class Server
      # With values written into each statement, one text says all that the server was asked.
      OVERRIDES = { "prepared_statements" => false, "advisory_locks" => false }.freeze

      attr_reader :layouts, :config

      def initialize(config)
        @config = config.except("url", "replica", "pool", "schema_cache_path").merge(OVERRIDES)
      end

      def instead_of = nil
      def definitions = []
      def as_stored(_column, value) = value

      def build
        @tenancy = Tenancy.new(self)
        enter(@template = @tenancy.create) { Schema::Files.load_into(self) }
        # A dump changes the settings of its session.
        enter(@template) { |connection| @layouts, @tables = self.class::Flattening.new(connection).call }
        reset
      end

      def reset
        last = @copy if @pid == Process.pid
        leave
        @copy = copy(@template, @tables)
        @tenancy.drop(last) if last
        enter(@copy) { |connection| @rows = Rows.new(connection, self) }
      end

      def drop
        leave
        @tenancy&.owner? ? @tenancy.close : (@tenancy.drop(@copy) if @pid == Process.pid)
      end

      def load(tables) = @rows.load(tables)

      # Calls `listener` with each statement from now on. Nil stops that.
      def listen(listener)
        ActiveSupport::Notifications.unsubscribe(@subscription) if @subscription
        @subscription = listener && ActiveSupport::Notifications.subscribe("sql.active_record") do |*, event|
          listener.call(event[:sql])
        end
      end

      # A connection that no model uses.
      def open(database) = Compatibility.lease(Redirection.real_pool(config.merge(POOL, "database" => database)))

      private

      def enter(database)
        leave
        ScratchDatabase.connect(config.merge("database" => database)) do |connection|
          @pid = Process.pid
          yield prepare(@connection = connection)
        end
      end

      # A fork must not close the connection of its parent.
      def leave
        @connection&.disconnect! if @pid == Process.pid
        @connection = nil
      end
    end
  end
end
