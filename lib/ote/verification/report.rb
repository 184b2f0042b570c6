# frozen_string_literal: true

module Ote
  module Verification
    # The misses, the table and the warnings that close a verification.
    class Report < Extraction::Report
      HEADINGS = ["Handler", "Status", "Databases", "Past checks", "Queries", "Misses", "Refused", "Seconds"].freeze
      ADVICE = "Extract again, or add a broad view. If you do not enforce the policy, set ENFORCE=0."

      def initialize(verdicts, path)
        super(verdicts)
        @path = path
      end

      def to_s
        [*listing(:misses, "reads what the policy does not show"),
         *listing(:refusals, "would be refused by enforcement"), super, conclusion].join("\n")
      end

      private

      def listing(kind, fault)
        @results.flat_map { |verdict| verdict.public_send(kind).map { "\n#{verdict.name} #{fault}:\n#{_1.indent(2)}" } }
      end

      def cells(verdict)
        [verdict.name, verdict.status, verdict.runs, verdict.served, verdict.queries, verdict.misses.size,
         verdict.refusals.size, verdict.seconds.round(1)].map(&:to_s)
      end

      def conclusion
        count = @results.sum { |verdict| verdict.misses.size }
        return "#{@path} misses #{count} #{"query".pluralize(count)}. Run `rake ote:extract` again." if count.positive?
        return "Enforcing #{@path} would refuse these requests. #{ADVICE}" if @results.any?(&:finding?)
        return "#{@path} is not verified, because a handler failed." if @results.any?(&:failed?)

        "#{@path} accounts for every query that was seen."
      end
    end
  end
end
