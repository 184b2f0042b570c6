# frozen_string_literal: true

require_relative "executors/fork"
require_relative "executors/task"

module Ote
  # Works through the handlers, `jobs` at a time. Each gets a fresh fork of the booted application, so that what one
  # handler leaves in memory cannot steer another. With one job they run in this process.
  class Executors
    def initialize(jobs, progress)
      @jobs = jobs
      @progress = progress
    end

    # The block gets a handler and a callable for its runs and open branches so far, and returns a Result.
    def map(handlers, &work)
      tasks = handlers.map { |handler| Task.new(handler, work) }
      @jobs == 1 || !Process.respond_to?(:fork) ? tasks.each { |task| run_here(task) } : run_forked(tasks.dup)
      tasks.map(&:result)
    end

    private

    def run_here(task)
      @progress.start(task.name)
      task.run { |message| receive(task, message) }
    end

    def run_forked(waiting)
      forks = []
      until waiting.empty? && forks.empty?
        forks << start(waiting.shift) while forks.size < @jobs && waiting.any?
        forks -= listen(forks)
      end
    ensure
      forks.each(&:kill)
    end

    # Returns the forks that have finished.
    def listen(forks) = IO.select(forks).first.select { |fork| receive(fork.task, fork.read) }

    def start(task)
      @progress.start(task.name)
      Fork.new(task)
    end

    # Returns the result, once there is one.
    def receive(task, message)
      case message
      when Result then @progress.finish(task.result = message)
      else @progress.update(task.name, *message)
      end
      task.result
    end
  end
end
