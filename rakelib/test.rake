# frozen_string_literal: true

require "English"
require "etc"

# Runs each spec file in a process of its own, as many at once as there are cores.
module SpecQueue
  # These take longest, so they go first.
  FIRST = /packaging|patched|equivalence|policies|judge|servers|faults|middleware|incremental|branches/

  class << self
    def run(files)
      queue = Queue.new(files.sort_by { |file| [FIRST.match?(file) ? 0 : 1, file] }).tap(&:close)
      Array.new(Etc.nprocessors) { Thread.new { failures(queue) } }.flat_map(&:value)
    end

    private

    def failures(queue)
      Enumerator.produce { queue.pop }.lazy.take_while(&:itself).reject { |file| pass?(file) }.to_a
    end

    def variables
      bytecode = File.expand_path("../spec/support/preload/bytecode.rb", __dir__)
      { "CHECK_TYPES" => "1", "RUBYOPT" => "-r#{bytecode} #{ENV.fetch("RUBYOPT", "")}" }
    end

    def pass?(file)
      output = IO.popen(variables, ["rspec", file], err: %i[child out], &:read)
      summary = output.scan(/^\d+ examples.*|^\d+ example,.*|(?<=^Finished in )[^(]*(?= \()/).reverse.join(" in ")
      passed = $CHILD_STATUS.success?
      $stdout.write("#{file}: #{passed ? summary : output}\n")
      $stdout.flush
      passed
    end
  end
end

namespace :test do
  task(:cargo) { sh "cargo test --workspace --quiet" }

  # SPECS is a glob of the files to run.
  task :rspec do
    failed = SpecQueue.run(Dir[ENV.fetch("SPECS", "spec/**/*_spec.rb")])
    abort "rspec failed: #{failed.join(", ")}" if failed.any?
  end
end

desc "Run the crates' tests, and the specs under RBS's runtime checker"
task test: %w[test:cargo test:rspec]
