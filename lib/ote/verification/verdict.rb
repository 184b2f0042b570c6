# frozen_string_literal: true

module Ote
  module Verification
    # What verifying one handler gave. It is a Result so that executors can carry it; `runs` counts databases.
    class Verdict < Extraction::Result
      # `served` counts 2xx responses, and `queries` their different shapes. `misses` and `refusals` are texts.
      attr_reader :served, :queries, :misses, :refusals

      # An executor reports a handler that raised as a plain Result.
      def self.from(result) = result.is_a?(self) ? result : new(**result.to_h.except(:served))

      def initialize(served: 0, queries: 0, misses: [], refusals: [], **result)
        super(**result)
        @served = served
        @queries = queries
        @misses = misses
        @refusals = refusals
      end

      def finding? = misses.any? || refusals.any?
      def failed? = status == "failed"
    end
  end
end
