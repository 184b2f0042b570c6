# frozen_string_literal: true

require_relative "broadening"
require_relative "caveats"
require_relative "checkpoints"
require_relative "evidence"
require_relative "executors"
require_relative "judge"
require_relative "output"
require_relative "patched_ruby"
require_relative "progress"
require_relative "report"
require_relative "result"
require_relative "review/findings"
require_relative "suite"

module Ote
  # `rake ote:extract`: explores each handler, and merges their policies into db/policy.sql.
  class Extraction
    # Making and pruning a handler's views may take as long as exploring it did, and this many seconds more.
    GRACE = 600

    # With `saving`, new verdicts of the judge are written beside the policy.
    def initialize(project, saving: true)
      @judge = Judge.new(project.settings, saving:)
      @project = project
      @settings = project.settings
      @output = Output.new(@settings.output_dir)
    end

    def call
      Review::Findings.check
      explore do |results|
        conclusion = conclude(results)
        puts Review::Findings.new(@project).summary, "", conclusion
        results.all?(&:complete?) ? :ok : :incomplete
      end
    end

    # No other extraction may use the output directory until the block has had the results.
    def explore
      check_tracer
      handlers = @project.handlers
      @project.schema.tap { Broadening.check(@project) }
      @output.exclusively do
        Evidence.prepare(handlers, @settings)
        results = report(handlers, Suite.run { resume(handlers) })
        yield(results).tap { checkpoints.clear(handlers) }
      end
    end

    private

    def check_tracer
      return unless ENV["TRACER"] == "patched" && Extension.tracer != "patched"

      raise SetupError, "the patched Ruby did not load. Delete #{File.dirname(PatchedRuby.path)}, and build it again."
    end

    def checkpoints = @checkpoints ||= Checkpoints.new(@project, Exploration.settings(@settings))

    def resume(handlers)
      require_relative "exploration"
      kept = handlers.to_h { |handler| [handler, checkpoints.find(handler)] }.compact
      puts "Resuming: #{kept.size} of #{handlers.size} handlers were explored before the interruption." if kept.any?
      fresh = explore_all(handlers - kept.keys)
      handlers.map { |handler| kept[handler] || fresh.shift }
    end

    def explore_all(handlers)
      Tracing.install
      Progress.show($stdout) do |progress|
        executors = Executors.new(@settings, progress, patience: (2 * @settings.max_seconds) + GRACE, judge: @judge)
        executors.map(handlers) { |*task| explore_one(*task) }
      end
    end

    def explore_one(handler, line, deadly)
      exploration = Exploration.new(handler, @project.schema, @settings, deadly)
      exploration.call(@judge.counsel(line)) { |*counts| line.tick(*counts) }.tap { checkpoints.save(handler, _1) }
    end

    def report(handlers, results)
      caveats = Caveats.new(@project).after(results) + @judge.warnings
      @output.write_results(handlers.zip(results), caveats)
      puts "", "Tracer: #{Extension.tracer}", Report.new(results), *caveats.map { |caveat| "#{caveat}\n\n" }
      results
    end

    # A policy that lacks some handler's views would pass for the whole application's.
    def conclude(results)
      kept = "#{Output::POLICY} was left as it was"
      own = "Each handler's own policy is in #{Source.relative(@output.policies_dir)}."
      return "#{kept}, because a handler is partial or failed. #{own}" unless results.all?(&:complete?)
      return "#{kept}, because HANDLER is set. #{own}" if @settings.handler_filter

      Broadening.of_results(@project, results).write(@output).to_s
    end
  end
end
