# frozen_string_literal: true

module Ote
  class Extraction
    # Works through the handlers, `jobs` at a time, each in a fresh fork of the booted application, so that none sees
    # what another has cached. A fork that dies or hangs is replaced.
    class Executors
      WATCH_SECONDS = 0.1
      # For each job, this many more forks may be waiting for verdicts.
      MOST_IDLE = 2

      # What forks have in common. The write end of `lifeline` is closed when the parent is gone.
      Shared = Struct.new(:limits, :progress, :judge, :lifeline)

      # On each run RSpec gives the example a new module for its own `let`s, although it seldom has any. Naming that
      # module empties Ruby's caches of constants.
      module OnlyRealLets
        def define_helpers_on(group)
          super if !group.singleton_class? || group.const_defined?(:LetDefinitions, false)
        end
      end

      # `patience` is the seconds after which a handler is given up whatever it is doing.
      def initialize(settings, progress, patience: nil, judge: nil)
        @settings = settings
        @shared = Shared.new(Watch::Limits.new(settings.run_seconds, settings.max_memory, patience), progress, judge)
      end

      # The block gets a handler, a Line, and the steps after which earlier executors were lost. It returns a Result.
      def map(handlers, &work)
        RSpec::Core::MemoizedHelpers.singleton_class.prepend(OnlyRealLets)
        tasks = handlers.map { |handler| Task.new(handler, work, @settings.output_dir) }
        IO.pipe do |lifeline|
          @shared.lifeline = lifeline
          run(tasks.dup, [])
        end
        tasks.map(&:result)
      end

      private

      def run(waiting, forks)
        until waiting.empty? && forks.empty?
          start(waiting, forks)
          listen(forks)
          forks.reject! { |fork| fork.over? && waiting.unshift(*fork.unfinished) }
        end
      ensure
        forks.each(&:kill)
        @shared.judge&.stop
      end

      def start(waiting, forks)
        forks << Fork.new(waiting.shift, @shared) while room?(forks) && waiting.any?
      end

      def room?(forks) = forks.count(&:busy?) < @settings.jobs && forks.size < @settings.jobs * (1 + MOST_IDLE)

      def listen(forks)
        IO.select(forks, nil, nil, WATCH_SECONDS)&.first&.each(&:read)
        forks.each(&:watch)
        @shared.judge&.poll
      end
    end
  end
end
