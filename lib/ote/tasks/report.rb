# frozen_string_literal: true

require "json"

module Ote
  module Tasks
    # `rake ote:report`: writes the page on which to review the policy.
    class Report < Review::Inquiry
      NAME = "report.html"
      COMMITTED = "committed.sql"
      UNCOMMITTED = "Git has no commit of #{Output::POLICY}. To compare with a file, set POLICY.".freeze

      def call
        Output.new(@settings.output_dir).write_files(NAME => ask(:report, JSON.generate(page)))
        Console.puts "Wrote #{Source.relative(File.join(@settings.output_dir, NAME))}."
        :ok
      end

      private

      def page
        { application:, **baseline, summaries:, coverage:, verdicts: Extraction::Judge::Verdicts.load.for_report,
          seconds: @settings.compare_seconds }
      end

      def request = super.merge(only: nil)
      def application = Rails.application.class.module_parent_name || "Application"

      def coverage
        names = summaries.pluck("name") + @settings.exclusions.names
        uncovered = Project::Routes.without(summaries.flat_map { _1["actions"] }, names)
        { routes: Project::Routes.all.size, uncovered: uncovered.map(&:to_s), excluded: @settings.exclusions.lines,
          pinned: }
      end

      def pinned
        constraints = @project.constraints
        [*constraints.written.map { "#{_1.rule} (#{_1.source})" },
         *constraints.samples.map { |column, value| "#{column.join(".")} is always #{value.inspect}" }]
          .map { Console.utf8(_1) }
      end

      # The policies to compare with, or why there are none, and the edits since.
      def baseline
        path = variable("POLICY") or return in_git
        Native::Policy.count(@project.schema, path)
        { committed: committed(path, Source.relative(path)), edits: Review::Edits::NONE }
      end

      def in_git
        path = Source.relative(File.join(@settings.output_dir, COMMITTED))
        found = Effect::ALL.select { copy_committed(_1.path, _1.path(path)) }
        return { committed: UNCOMMITTED, edits: Review::Edits::NONE } unless found.first == Effect::READ

        { committed: committed(path, "#{Output::POLICY} at HEAD"), edits: Review::Edits.new(@project, path).to_h }
      end

      def committed(path, name) = { name:, policies: [{ path: }, *Effect.beside(path)] }

      # Returns nil if Git does not have it.
      def copy_committed(path, copy)
        FileUtils.rm_f(copy)
        Review::Git.show("HEAD", path)&.then { Output.new(@settings.output_dir).write_files(File.basename(copy) => _1) }
      end

      def summaries
        path = File.join(@settings.output_dir, "summary.json")
        @summaries ||= File.exist?(path) ? JSON.parse(File.read(path, encoding: Encoding::UTF_8)).fetch("handlers") : []
      rescue JSON::ParserError, KeyError
        raise SetupError, "#{Source.relative(path)} is damaged. Run `rake ote:extract` again."
      end
    end
  end
end
