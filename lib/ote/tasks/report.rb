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
        { path:, name: Source.relative(path), others: Effect.beside(path) }
      end

      def in_git
        path = Source.relative(File.join(@settings.output_dir, COMMITTED))
        found = Effect::ALL.select { copy_committed(_1.path, _1.path(path)) }
        return { path:, name: "#{Output::POLICY} at HEAD", others: Effect.beside(path) } if found.first == Effect::READ

        "Git has no commit of #{Output::POLICY}. To compare with a file, set POLICY."
      rescue SystemCallError
        "Git is not installed. To compare with a file, set POLICY."
      end

      # Returns nil if Git does not have it.
      def copy_committed(path, copy)
        text, _, status = Open3.capture3("git", "show", "HEAD:./#{path}", binmode: true)
        FileUtils.rm_f(copy)
        Output.new(@settings.output_dir).write_files(File.basename(copy) => text) if status.success?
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
