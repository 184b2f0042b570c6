# frozen_string_literal: true

require "json"

module Ote
  module Tasks
    # `rake ote:verify`: runs each handler untraced on random databases, and checks that the policies account for
    # every query, response and change.
    class Verify
      def initialize(project)
        @project = project
        @settings = project.settings
        @path = File.expand_path(ENV["POLICY"].presence || Output::POLICY, Source::ROOT)
      end

      def call
        subject = checked_subject
        handlers = @project.handlers
        verdicts = Handler::Suite.run { verify_all(handlers, subject) }.map { Verification::Verdict.from(_1) }
        Console.puts Verification::Report.new(verdicts, Source.relative(@path), others.pluck(:path))
        conclude(verdicts)
      end

      private

      def checked_subject
        subject = { policy:, path: Source.relative(@path), others:, definitions: ScratchDatabase.backend.definitions }
        JSON.generate(subject).tap { Native::Verification.check(@project.schema, _1) }
      end

      def others = @others ||= Effect.beside(Source.relative(@path))

      def policy
        path = Source.relative(@path)
        return Native::Policy.text(@project.schema, path) if File.exist?(@path)

        raise SetupError, "cannot read #{path}: No such file or directory. " \
                          "Run `rake ote:extract` first, or name a policy with POLICY=."
      end

      # The names of the handlers that the last extraction explored to the end without a 2xx response.
      def closed
        summary = JSON.load_file(File.join(@settings.output_dir, "summary.json"))
        unserved = summary["handlers"].select { _1["served"] == false }
        unserved.select { Extraction::Result.new(status: _1["status"]).complete? }.pluck("name")
      rescue SystemCallError, JSON::ParserError
        []
      end

      def verify_all(handlers, subject)
        enforcer = Verification::Enforcing.enforcer(Source.relative(@path)) if @settings.verify_enforcement
        unserved = closed
        Verification::Progress.show($stdout) do |progress|
          Extraction::Executors.new(@settings, progress).map(handlers) do |handler, line|
            trial = Verification::Trial.new(handler, @settings, enforcer:, closed: unserved.include?(handler.name))
            trial.call(@project.schema, subject) { |databases| line.tick(databases, 0) }
          end
        end
      end

      def conclude(verdicts)
        return :finding if verdicts.any?(&:finding?)

        verdicts.any?(&:failed?) ? :incomplete : :ok
      end
    end
  end
end
