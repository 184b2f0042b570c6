# frozen_string_literal: true

require "json"
require "tmpdir"
require_relative "../../lib/ote"

# Runs a Ruby program in the test environment, in a fork of a process that has loaded Rails, Ote and the signatures.
module Launchpad
  SERVER = File.expand_path("launchpad/server.rb", __dir__)
  LOCK = Mutex.new
  # With this much room, a short task collects no garbage. Each of its executors would, and copy the heap in doing so.
  HEAP = Ote::Launcher::HEAP.merge("RUBY_GC_HEAP_INIT_SLOTS" => "2500000").freeze

  class << self
    # Returns the output, the errors and the exit code.
    def run(program, arguments, variables, chdir:)
      Dir.mktmpdir do |dir|
        status = LOCK.synchronize do
          server.puts(JSON.generate([program, arguments, variables, chdir, dir]))
          server.gets or raise "The launchpad has stopped."
        end
        [File.read("#{dir}/out"), File.read("#{dir}/err"), JSON.parse(status)]
      end
    end

    private

    # It ends when its input closes.
    def server
      variables = HEAP.merge(Ote::Launcher::ENVIRONMENT, TypeChecking.environment)
      (@servers ||= {})[variables] ||= IO.popen(variables, [RbConfig.ruby, "-I", TestApp::LIB, SERVER], "r+")
    end
  end
end
