# frozen_string_literal: true

module Ote
  module Verification
    # What verifying one handler gave. It is a Result so that executors can carry it; `runs` counts databases.
    class Verdict < Extraction::Result
      # The different shapes of queries, the responses that were compared with a twin's, and the changed rows.
      CHECKED = %i[queries responses changes].freeze

      # `served` counts 2xx responses. `refusals` are texts, and so are `misses`, each after the name of its effect.
      attr_reader :served, :checked, :misses, :refusals

      # An executor reports a handler that raised as a plain Result.
      def self.from(result) = result.is_a?(self) ? result : new(**result.to_h.except(:served))

      def initialize(served: 0, misses: [], refusals: [], **result)
        super(**result.except(*CHECKED))
        @served = served
        @checked = CHECKED.map { result.fetch(_1, 0) }
        @misses = misses
        @refusals = refusals
      end

      def finding? = misses.any? || refusals.any?
      def failed? = status == "failed"
    end
  end
end
