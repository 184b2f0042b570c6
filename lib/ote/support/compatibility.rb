# frozen_string_literal: true

module Ote
  # What differs between the versions of Rails and Ruby that Ote supports. It loads nothing of Rails.
  module Compatibility
    # Those on which Ote's specs have been run.
    TESTED = { "Ruby" => %w[3.1 3.3 3.4 4.0], "Rails" => %w[6.1 7.2 8.0 8.1] }.freeze
    # The methods of a connection that give a result for a text and no binds. Each version has one of the two.
    TEXT_QUERIES = %i[query query_all].freeze

    class << self
      # Before Ruby 4.0 a Set keeps its elements in a Hash, and so is traced with it.
      def native_set? = Set.instance_method(:add).source_location.nil?

      def compilers = (RubyVM.constants & %i[YJIT ZJIT]).map { RubyVM.const_get(_1) }

      def fibers_inherit? = Fiber.respond_to?(:[])

      # Gives the value to the fibers and threads that the block starts, where Ruby can.
      def bequeath(key, value)
        return yield unless fibers_inherit?

        outer = Fiber[key]
        Fiber[key] = value
        yield
      ensure
        Fiber[key] = outer if fibers_inherit?
      end

      def inherited_value(key) = (Fiber[key] if fibers_inherit?)

      def shard(pool) = rails?("7.0") ? pool.shard : pool.connection_klass&.current_shard || :default

      def lease(pool) = rails?("7.2") ? pool.lease_connection : pool.connection

      # Gives every thread the pool's one connection.
      def pin(pool)
        return pool.lock_thread = true unless rails?("7.2")

        pool.pin_connection!(true)
        lease(pool).rollback_transaction
      end

      # The type that a model's attribute has unless the model says otherwise.
      def cast_type(connection, column)
        rails?("8.1") ? column.send(:cast_type) : connection.lookup_cast_type_from_column(column)
      end

      # What an asynchronous query returns when it has run in the foreground.
      def finished(result) = rails?("7.1") ? ActiveRecord::FutureResult.wrap(result) : result

      # The text and the binds of a statement, and those binds as the database gets them, from the arguments of `log`.
      def logged(statement, _name = nil, binds = [], sent = nil, *)
        return [statement, binds, sent] if statement.is_a?(String)

        [statement.processed_sql, statement.binds || [], statement.type_casted_binds]
      end

      def default_timezone = (rails?("7.0") ? ActiveRecord : ActiveRecord::Base).default_timezone

      # The value of `show_exceptions` that lets every exception escape.
      def no_error_pages = rails?("7.1") ? :none : false

      # Rails 6.1 accepts `numericality: { in: }` and ignores it.
      def numericality_in? = rails?("7.0")

      def filter_of(callback) = rails?("7.0") ? callback.filter : callback.raw_filter

      def token_definition = (ActiveRecord::TokenFor::TokenDefinition if rails?("7.1"))

      def load_routes = (Rails.application.reload_routes_unless_loaded if rails?("8.0"))

      private

      def rails?(version) = (@rails ||= {}).fetch(version) { @rails[version] = release >= Gem::Version.new(version) }

      def release = Rails.gem_version.release
    end
  end
end
