# frozen_string_literal: true

module Ote
  class Handler
    # Takes out of the application's own caches what a run has put there. A rate limiter would count every run as one
    # user's, and a cached result would hide its query from the next.
    class Caches
      extend PerRun

      # For a store in memory or in files.
      module Writing
        private

        def write_entry(key, *, **) = super.tap { Caches.current&.note(self, key) }
      end

      def self.install
        [ActiveSupport::Cache::MemoryStore, ActiveSupport::Cache::FileStore].each { Hook.attach(_1, Writing) }
      end

      def self.isolate(&)
        caches = new
        during(caches, &)
      ensure
        caches.undo
      end

      def initialize
        @written = []
      end

      def note(store, key) = @written << [store, key]
      def undo = @written.each { |store, key| store.send(:delete_entry, key) }
    end
  end
end
