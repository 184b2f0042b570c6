# frozen_string_literal: true

module Ote
  class Extraction
    # Gets the results of handlers: from their checkpoints, or else by exploring them here or in a pool.
    class Batch
      # Making and pruning a handler's views may take as long as exploring it did, and this many seconds more.
      GRACE = 600

      def initialize(project, judge, timings: nil, display: nil)
        @timings = timings
        @display = display
        @project = project
        @settings = project.settings
        @judge = judge
      end

      # `before` is called when the boot is over. The block explores handlers elsewhere.
      def call(handlers, before: nil, &elsewhere)
        Handler::Suite.run do
          before&.call
          @checkpoints = Checkpoints.new(@project, @judge)
          kept = find(handlers)
          fresh = explore(handlers - kept.keys, &elsewhere)
          handlers.map { |handler| kept[handler] || fresh.shift }
        end
      end

      private

      def find(handlers)
        kept = @settings.force ? {} : handlers.index_with { @checkpoints.find(_1) }.compact
        announce(kept.size, handlers.size)
        kept.each_value { _1.kept = true }
      end

      def announce(kept, all)
        Console.puts "Changed: #{@checkpoints.changes.first(5).join("; ")}." if @checkpoints.changes.any?
        return if kept.zero?

        Console.puts "Kept #{kept} of #{all} handlers, which no change touches. FORCE=1 explores them again."
      end

      # The longest go first, so that no core is idle while the last one runs.
      def explore(handlers)
        return [] if handlers.empty?

        @checkpoints.forget(handlers)
        ordered = @timings&.longest_first(handlers) || handlers
        results = Progress.show($stdout, @display) { block_given? ? yield(ordered, _1) : here(ordered, _1) }
        ordered.zip(results).to_h.values_at(*handlers)
      end

      def here(handlers, progress)
        Dependencies.aside { Tracing.install }
        executors = Executors.new(@settings, progress, patience: (2 * @settings.max_seconds) + GRACE, judge: @judge)
        executors.map(handlers) { |*task| explore_one(*task) }
      end

      def explore_one(handler, line, deadly)
        counsel = @judge.counsel(line)
        result = Exploration.new(handler, @project.schema, @settings, deadly).call(counsel) do |*counts|
          Dependencies::RubyFiles.settle
          line.tick(*counts)
        end
        result.tap { @checkpoints.save(handler, result, counsel&.heeded) }
      end
    end
  end
end
