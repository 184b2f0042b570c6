# frozen_string_literal: true

require_relative "batch"
require_relative "broadening"
require_relative "caveats"
require_relative "evidence"
require_relative "judge"
require_relative "output"
require_relative "patched_ruby"
require_relative "pool"
require_relative "report"
require_relative "review/findings"
require_relative "shard"
require_relative "sign_in_check"

module Ote
  # `rake ote:extract`: explores each handler, and merges their policies into db/policy.sql.
  class Extraction
    # With `saving`, new verdicts of the judge are written beside the policy.
    def initialize(project, saving: true)
      @judge = Dependencies.aside { Judge.new(project.settings, saving:) }
      @project = project
      @settings = project.settings
      @shard = @settings.shard&.then { Shard.parse(_1) }
      @output = Output.new(@settings.output_dir)
    end

    def call
      Review::Findings.check
      explore do |results|
        @shard ? Console.puts(conclude_shard(results)) : conclude(results).then { Console.puts findings, "", _1 }
        results.all?(&:complete?) ? :ok : :incomplete
      end
    end

    # No other extraction may use the output directory until the block has had the results.
    def explore
      check_options
      @project.handlers
      @project.schema.tap { Broadening.check(@project) }
      @output.exclusively { yield check_sign_in(report(gather)) }
    end

    private

    def check_options
      raise SetupError, "SHARD and HANDLER do not go together. Unset one." if @shard && @settings.handler_filter
      return unless ENV["TRACER"] == "patched" && Extension.tracer != "patched"

      raise SetupError, "the patched Ruby did not load. Delete #{File.dirname(PatchedRuby.path)}, and build it again."
    end

    def handlers = @handlers ||= @shard ? @shard.select(@project.handlers, @project.timings) : @project.handlers
    def whole? = !@shard && !@settings.handler_filter
    def tracer = Extension.tracer
    def findings = Review::Findings.new(@project).summary

    def gather
      pool = Pool.new(@project) if @settings.pool
      @shard&.clear(@settings.shards_dir)
      Evidence.prepare(@project.handlers, @settings)
      Batch.new(@project, @judge).call(handlers, &pool&.method(:explore))
    end

    def report(results)
      caveats = Caveats.new(@project).after(results, whole: whole?) + @judge.warnings
      save(results, caveats)
      Console.puts "", "Tracer: #{tracer}", Report.new(results), *caveats.map { |caveat| "#{caveat}\n\n" }
      results
    end

    def save(results, caveats)
      @output.write_results(handlers.zip(results), caveats, tracer, @settings.exclusions.to_a)
      @project.timings.save(results) if whole?
    end

    # Another shard may have the handlers that get past it.
    def check_sign_in(results) = results.tap { SignInCheck.new(results).call(whole: whole?) unless @shard }

    def conclude_shard(results)
      @shard.write(@project, handlers, results)
      "Shard #{@shard} is in #{Source.relative(File.join(@settings.shards_dir, @shard.file))}. " \
        "Gather the others there, and run `rake ote:merge`."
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
