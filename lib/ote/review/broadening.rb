# frozen_string_literal: true

require "json"

module Ote
  module Review
    # The extracted views joined with those of db/policy.broad.sql, less the ones that this makes redundant.
    class Broadening
      class << self
        # From the handlers' own policies.
        def of_results(project, results)
          text = Extraction::Union.new(project, results.filter_map { _1.policy(Effect::READ) }).text
          new(project, policy: { path: Output::POLICY, text: }, retired: { path: Output::RETIRED, text: "" },
                       excluded: project.settings.exclusions.lines)
            .tap { |merged| Extraction::Evidence.keep_merged(merged.text, results, project.settings) }
        end

        # From the policy as it was last written, with suggestions.
        def of_files(project)
          new(project, policy: { path: Output.policy! }, retired: optional(Output::RETIRED),
                       suggest_seconds: project.settings.compare_seconds)
        end

        def optional(path) = { path:, text: ("" unless File.exist?(path) || File.symlink?(path)) }
      end

      def initialize(project, **request)
        request = { **request, broad: Broadening.optional(Output::BROAD), seconds: project.settings.prune_seconds }
        @outcome = JSON.parse(Native::Policy.broaden(project.schema, JSON.generate(request)), symbolize_names: true)
      end

      def text = @outcome[:policy_text]

      # The line of db/policy.broad.sql that has the view with this id, if any.
      def line_of(id) = @outcome[:broad].find { |view| view[:id] == id }&.fetch(:line)

      # Returns what to tell the user.
      def write(output)
        output.write_policy(text, @outcome[:retired_text])
        Summary.new(@outcome)
      end
    end
  end
end
