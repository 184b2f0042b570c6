# frozen_string_literal: true

require_relative "executors/fork"
require_relative "executors/task"

module Ote
  # Works through the handlers, `jobs` at a time, in forks of the booted application. With several jobs each handler
  # gets a fresh fork. With one, a single fork serves them all. A fork that dies or hangs is replaced.
  class Executors
    WATCH_SECONDS = 0.2

    # `patience` is the seconds after which a handler is given up whatever it is doing.
    def initialize(settings, progress, patience: nil)
      @settings = settings
      @progress = progress
      @limits = Watch::Limits.new(settings.run_seconds, settings.max_memory, patience)
    end

    # The block gets a handler, a callable for its runs and open branches so far, and the steps after which earlier
    # executors were lost. It returns a Result.
    def map(handlers, &work)
      tasks = handlers.map { |handler| Task.new(handler, work, @settings.output_dir) }
      IO.pipe { |lifeline| run(tasks.dup, lifeline) }
      tasks.map(&:result)
    end

    private

    def run(waiting, lifeline)
      forks = []
      until waiting.empty? && forks.empty?
        forks << start(waiting, lifeline) while forks.size < @settings.jobs && waiting.any?
        listen(forks)
        forks.reject! { |fork| fork.over? && waiting.unshift(*fork.tasks) }
      end
    ensure
      forks.each(&:kill)
    end

    def start(waiting, lifeline)
      Fork.new(waiting.shift(@settings.jobs == 1 ? waiting.size : 1), lifeline, @limits, @progress)
    end

    def listen(forks)
      IO.select(forks, nil, nil, WATCH_SECONDS)&.first&.each(&:read)
      forks.each(&:watch)
    end
  end
end
