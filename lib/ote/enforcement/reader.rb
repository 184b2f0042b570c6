# frozen_string_literal: true

module Ote
  module Enforcement
    # Pairs the statements of one thread with their results, for its guard.
    #
    # Until the guard has started, it only keeps them, such as the query for the signed-in user. Those that the policy
    # allows then count as read.
    class Reader
      # One call for a result: the queries that it has run itself, and whether a call inside it has run any.
      Call = Struct.new(:queries, :delegated)

      def initialize(guard)
        @guard = guard
        @kept = {}
      end

      def check(query)
        @guard.start_if_due
        outcome = premises ? premises.judge(query, counted: !Context.unchecked?) : keep(query)
        @call&.queries&.push(query) if outcome
        @guard.refuse(query, outcome) if outcome.is_a?(String)
      end

      # The block runs a statement, or else finds `cached` in the query cache. Its result counts only if it is sure to
      # be that of the query that was checked.
      def reading(cached = nil)
        @guard.start_if_due
        within_call do |call|
          yield.tap do |result|
            check(cached) if cached && call.queries.empty? && !call.delegated
            take(call.queries.first, result) if call.queries.one? && result.is_a?(ActiveRecord::Result)
          end
        end
      end

      def inserted(cells) = premises&.inserted(cells)

      private

      def premises
        @premises ||= @guard.premises&.tap do |fresh|
          @kept.each { |query, result| fresh.take(result) if fresh.judge(query, counted: false) == true && result }
          @kept.clear
        end
      end

      # A statement that is not kept may have been a write.
      def keep(query)
        @kept.clear if @kept.size >= History::MOST
        @kept[query] = nil
        true
      end

      def within_call
        outer = @call
        yield(@call = Call.new([], false))
      ensure
        outer&.delegated ||= @call.delegated || @call.queries.any?
        @call = outer
      end

      def take(query, result)
        return @kept[query] = result unless premises

        premises.take(result)&.then { |refusal| @guard.refuse(query, refusal) }
      end
    end
  end
end
