# frozen_string_literal: true

# Bundler resets `require`, which Zeitwerk hooks, so it goes first.
require "bundler/setup"
require "json"

# Preloaded into a task. Writes what the extraction took, boot aside, to the file that BENCH_OUTPUT names.
module Probe
  OUTPUT = ENV.fetch("BENCH_OUTPUT")
  ONLY = ENV.fetch("BENCH_HANDLERS", "").split

  def self.clocks = [Process.clock_gettime(Process::CLOCK_MONOTONIC), Process.times.to_a.sum]
  def self.megabytes = File.read("/proc/self/status")[/VmHWM:\s*(\d+)/, 1].to_i / 1024.0

  def self.start
    if ENV["BENCH_UNSHOWN"]
      Ote::Handler.prepend(Silent)
      Ote::Tracing::Cell.prepend(Unread)
    end
    clocks
  end

  # For the tasks that explore. Loading the specs is part of the boot, and deriving the constraints is not.
  module Extraction
    def call
      @project.handlers
      before = Probe.start
      super.tap do
        wall, cpu = Probe.clocks.zip(before).map { |now, earlier| now - earlier }
        executors = File.exist?("#{OUTPUT}.peaks") ? File.readlines("#{OUTPUT}.peaks").map(&:to_f) : []
        File.write(OUTPUT, JSON.generate({ wall:, cpu:, megabytes: [Probe.megabytes, *executors].max }))
      end
    end
  end

  # For Ote::Extraction::Executors::Task.
  module Task
    def run(*) = super.tap { File.write("#{OUTPUT}.peaks", "#{Probe.megabytes}\n", mode: "a") }
  end

  # For Ote::Project.
  module Project
    def handlers = super.select { |handler| ONLY.empty? || ONLY.include?(handler.name) }
  end

  # For Ote::Handler. With no response, there is nothing to find a value in, and no reason to run an input again.
  module Silent
    def answer = nil
  end

  # For Ote::Tracing::Cell.
  module Unread
    def read = self
  end

  require "ote"
  [Ote::Tasks::Extract, Ote::Tasks::Check].each { _1.prepend(Extraction) }
  Ote::Extraction::Executors::Task.prepend(Task)
  Ote::Project.prepend(Project)
end
