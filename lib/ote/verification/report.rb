# frozen_string_literal: true

module Ote
  module Verification
    # The misses, the table and the warnings that close a verification.
    class Report < Extraction::Report
      HEADINGS = ["Handler", "Status", "Databases", "Past checks", "Queries", "Misses", "Refused", "Responses",
                  "Changes", "Seconds"].freeze
      ADVICE = "Extract again, or add a broad view. If you do not enforce the policy, set ENFORCE=0."
      FAULTS = { "read" => "reads what the policy does not show", "show" => "shows what its views do not",
                 "write" => "makes a change that none of its statements does" }.freeze

      # `others` are the paths of the policies of other effects that were verified too.
      def initialize(verdicts, path, others)
        super(verdicts)
        @path = path
        @others = others
      end

      def to_s = [*@results.flat_map { misses(_1) }, *@results.flat_map { refusals(_1) }, super, conclusion].join("\n")

      private

      def misses(verdict) = verdict.misses.map { |effect, text| entry(verdict, FAULTS.fetch(effect), text) }
      def refusals(verdict) = verdict.refusals.map { entry(verdict, "would be refused by enforcement", _1) }
      def entry(verdict, fault, text) = "\n#{verdict.name} #{fault}:\n#{text.indent(2)}"

      def cells(verdict)
        queries, *others = verdict.checked
        [verdict.name, verdict.status, verdict.runs, verdict.served, queries, verdict.misses.size,
         verdict.refusals.size, *others, verdict.seconds.round(1)].map(&:to_s)
      end

      def shortfalls
        counts = @results.flat_map(&:misses).map(&:first).tally
        Effect::ALL.zip(%w[query response change]).filter_map do |effect, noun|
          count = counts[effect.name.to_s] or next
          "#{effect == Effect::READ ? @path : effect.path(@path)} misses #{count} #{noun.pluralize(count)}."
        end
      end

      def conclusion
        return [*shortfalls, "Run `rake ote:extract` again."].join(" ") if shortfalls.any?
        return "Enforcing #{@path} would refuse these requests. #{ADVICE}" if @results.any?(&:finding?)
        return "#{@path} is not verified, because a handler failed." if @results.any?(&:failed?)

        [*@others.map { "#{_1} has no miss." }, "#{@path} accounts for every query that was seen."].join("\n")
      end
    end
  end
end
