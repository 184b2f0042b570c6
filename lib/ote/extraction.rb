# frozen_string_literal: true

require_relative "broadening"
require_relative "evidence"
require_relative "executors"
require_relative "output"
require_relative "progress"
require_relative "report"
require_relative "result"
require_relative "review/findings"
require_relative "suite"

module Ote
  # `rake ote:extract`: explores each handler, and merges their policies into db/policy.sql.
  class Extraction
    def initialize(project)
      @project = project
      @settings = project.settings
      @output = Output.new(@settings.output_dir)
    end

    def call
      Review::Findings.check
      results = explore
      conclusion = conclude(results)
      puts Review::Findings.new(@project).summary, "", conclusion
      results.all?(&:complete?) ? :ok : :incomplete
    end

    # Writes only to the output directory.
    def explore
      handlers = @project.handlers
      schema = @project.schema.tap { Broadening.check(@project) }
      @output.prepare
      Evidence.prepare(handlers, @settings)
      results = Suite.run { explore_all(handlers, schema) }
      @output.write_results(handlers.zip(results))
      puts Report.new(results)
      results
    end

    private

    def explore_all(handlers, schema)
      require_relative "exploration"
      Progress.show($stdout) do |progress|
        Executors.new(@settings.jobs, progress).map(handlers) do |handler, tick|
          result = Exploration.new(handler, schema, @settings).call { |runs, open| tick.call(runs, open) }
          Result.new(**result.to_h, warnings: result.warnings + handler.notices)
        end
      end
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
