# frozen_string_literal: true

module Ote
  module Tasks
    # `rake ote:extract`: explores each handler, and merges their policies into db/policy.sql.
    class Extract
      def initialize(project, extraction = Extraction.new(project))
        @project = project
        @settings = project.settings
        @extraction = extraction
      end

      def call
        Findings.check
        @extraction.explore do |results|
          Console.puts(@settings.shard ? @extraction.write_shard(results) : with_findings(conclude(results)))
          results.all?(&:complete?) ? :ok : :incomplete
        end
      end

      private

      def with_findings(conclusion) = [Findings.new(@project).summary, "", conclusion]

      # A policy that lacks some handler's views would pass for the whole application's.
      def conclude(results)
        output = Output.new(@settings.output_dir)
        kept = "#{Output::POLICY} was left as it was"
        own = "Each handler's own policy is in #{Source.relative(output.policies_dir)}."
        return "#{kept}, because a handler is partial or failed. #{own}" unless results.all?(&:complete?)
        return "#{kept}, because HANDLER is set. #{own}" if @settings.handler_filter

        write(results, output)
      end

      # All are made before any is written, so that a fault in one leaves the three in step.
      def write(results, output)
        policies = [Review::Broadening.of_results(@project, results), *Review::Roster.all(@project, results)]
        policies.each(&:text).map { _1.write(output) }.join("\n").tap { Review::Edits.new(@project).keep }
      end
    end
  end
end
