# frozen_string_literal: true

module Ote
  # Gets a result for each handler, and reports them.
  class Extraction
    # With `saving`, new verdicts of the judge are written beside the policy.
    def initialize(project, saving: true)
      @judge = Dependencies.aside { Judge.new(project.settings, saving:) }
      @project = project
      @settings = project.settings
      @shard = @settings.shard&.then { Shard.parse(_1) }
      @output = Output.new(@settings.output_dir)
    end

    # No other extraction may use the output directory until the block has had the results.
    def explore
      check_options
      @project.handlers
      check_views
      @output.exclusively { yield check_sign_in(report(gather)) }
    end

    # Returns what to tell the user.
    def write_shard(results)
      @shard.write(@project, handlers, results)
      "Shard #{@shard} is in #{Source.relative(File.join(@settings.shards_dir, @shard.file))}. " \
        "Gather the others there, and run `rake ote:merge`."
    end

    private

    # A mistake in the constraints or the broad views must not wait for the handlers.
    def check_views = @project.schema.then { Native::Policy.count(_1, Output::BROAD) if File.exist?(Output::BROAD) }

    def check_options
      raise SetupError, "SHARD and HANDLER do not go together. Unset one." if @shard && @settings.handler_filter
      return unless ENV["TRACER"] == "patched" && Extension.tracer != "patched"

      raise SetupError, "the patched Ruby did not load. Delete #{File.dirname(PatchedRuby.path)}, and build it again."
    end

    def handlers = @handlers ||= @shard ? @shard.select(@project.handlers, timings) : @project.handlers
    def whole? = !@shard && !@settings.handler_filter
    def tracer = Extension.tracer
    def timings = @timings ||= Timings.new(@settings.output_dir)

    def gather
      pool = Pool.new(@project) if @settings.pool
      @shard&.clear(@settings.shards_dir)
      Evidence.prepare(@project.handlers, @settings)
      Batch.new(@project, @judge, timings:).call(handlers, &pool&.method(:explore))
    end

    def report(results)
      caveats = Caveats.new(@project).after(results, whole: whole?) + @judge.warnings
      save(results, caveats)
      Console.puts "", "Tracer: #{tracer}", Report.new(results), *caveats.map { |caveat| "#{caveat}\n\n" }
      results
    end

    def save(results, caveats)
      @output.write_results(handlers.zip(results), caveats, tracer, @settings.exclusions.to_a)
      timings.save(results) if whole?
    end

    # Another shard may have the handlers that get past it.
    def check_sign_in(results) = results.tap { SignInCheck.new(results).call(whole: whole?) unless @shard }
  end
end
