# frozen_string_literal: true

require "open3"

module Ote
  module Tasks
    # `rake ote:report`: writes the page on which to review the policy.
    class Report < Review::Inquiry
      NAME = "report.html"
      COMMITTED = "committed.sql"

      def call
        Output.new(@settings.output_dir).write_files(NAME => ask(:report, JSON.generate(page)))
        Console.puts "Wrote #{Source.relative(File.join(@settings.output_dir, NAME))}."
        :ok
      end

      private

      def page
        { application:, committed:, summaries:, excluded: @settings.exclusions.lines,
          verdicts: Extraction::Judge::Verdicts.load.for_report, seconds: @settings.compare_seconds }
      end

      def request = super.merge(only: nil)
      def application = Rails.application.class.module_parent_name || "Application"

      # A policy, or why there is none.
      def committed
        path = variable("POLICY") or return in_git
        Native::Policy.count(@project.schema, path)
        { path:, name: Source.relative(path) }
      end

      def in_git
        text, _, status = Open3.capture3("git", "show", "HEAD:./#{Output::POLICY}", binmode: true)
        return "Git has no commit of #{Output::POLICY}. To compare with a file, set POLICY." unless status.success?

        Output.new(@settings.output_dir).write_files(COMMITTED => text)
        { path: Source.relative(File.join(@settings.output_dir, COMMITTED)), name: "#{Output::POLICY} at HEAD" }
      rescue SystemCallError
        "Git is not installed. To compare with a file, set POLICY."
      end

      def summaries
        path = File.join(@settings.output_dir, "summary.json")
        File.exist?(path) ? JSON.parse(File.read(path, encoding: Encoding::UTF_8)).fetch("handlers") : []
      rescue JSON::ParserError, KeyError
        raise SetupError, "#{Source.relative(path)} is damaged. Run `rake ote:extract` again."
      end
    end
  end
end
