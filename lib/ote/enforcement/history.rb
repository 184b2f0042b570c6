# frozen_string_literal: true

module Ote
  module Enforcement
    # The first queries that a block was allowed, and how many changes it has made. All of its threads share this.
    class History
      MOST = 100

      attr_reader :changes

      def initialize
        @queries = {}
        @changes = 0
        @lock = Mutex.new
      end

      def add(query) = @lock.synchronize { @queries[query.key] ||= query if @queries.size < MOST }

      # Returns the new count.
      def change = @lock.synchronize { @changes += 1 }

      # Those whose rows may bear on a query at `place`, but for the ones with these keys.
      def unread(place, read) = @lock.synchronize { @queries.except(*read).values }.reject { place.rival?(_1.place) }
    end
  end
end
