# frozen_string_literal: true

require "json"
require "monitor"
require_relative "enforcement/adapter"
require_relative "enforcement/guard"
require_relative "enforcement/live_database"
require_relative "extension"

module Ote
  # Checks an application's queries against its policy while it runs. It loads none of the tracer's patches.
  module Enforcement
    POLICY = "db/policy.sql"
    LOCK = Monitor.new

    @enforcers = {}.freeze

    class << self
      # The guard of the block that is running. A thread's variable, unlike a fiber's, reaches into an Enumerator.
      if defined?(ActiveSupport::IsolatedExecutionState)
        def current = ActiveSupport::IsolatedExecutionState[:ote_guard]

        def current=(guard)
          ActiveSupport::IsolatedExecutionState[:ote_guard] = guard
        end
      else
        def current = Thread.current.thread_variable_get(:ote_guard)

        def current=(guard)
          Thread.current.thread_variable_set(:ote_guard, guard)
        end
      end

      # Ote's own tasks must see what the code reads, whatever the last policy said.
      def in_task? = Ote.const_defined?(:Command, false)

      def under(guard)
        outer = current
        self.current = guard
        yield
      ensure
        self.current = outer
      end

      # The policy is read once, at first use. Call this at boot to share that work among forks.
      def enforcer(policy = nil) = @enforcers[policy] || LOCK.synchronize { @enforcers[policy] || load(policy) }

      # Since the policy was loaded.
      def counts(policy = nil) = JSON.parse(enforcer(policy).counts, symbolize_names: true)

      private

      def load(policy)
        path = Rails.root.join(policy || POLICY).to_s
        raise SetupError, "there is no #{path}. Run `rake ote:extract` first." unless File.exist?(path)

        Extension.load
        schema = @schema ||= under(nil) { LiveDatabase.schema }
        enforcer = Native::Enforcer.new(schema, path, Ote.settings.enforce_megabytes << 20)
        @enforcers = @enforcers.merge(policy => enforcer).freeze
        enforcer
      end
    end
  end
end
