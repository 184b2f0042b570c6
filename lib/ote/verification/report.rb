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

      def to_s = [*misses, *refusals, super, conclusion].join("\n")

      private

      def misses
        @results.flat_map do |verdict|
          verdict.misses.map { |miss| "\n#{verdict.name} reads what the policy does not show:\n#{miss.indent(2)}" }
        end
      end

      def refusals
        @results.flat_map do |verdict|
          verdict.refusals.map { |refusal| "\n#{verdict.name} would be refused by enforcement:\n#{refusal.indent(2)}" }
        end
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
