# frozen_string_literal: true

require "rbconfig"

module Ote
  # Starts a task in a fresh Ruby. By the time a task runs, the Rakefile has loaded the application for another
  # environment, and tasks that come after it must not inherit Ote's patches.
  module Launcher
    ENVIRONMENT = { "RAILS_ENV" => "test", "RACK_ENV" => "test", "DATABASE_URL" => nil }.freeze
    # Thousands of requests make much short-lived garbage, and a larger heap is collected less often.
    HEAP = { "RUBY_GC_HEAP_INIT_SLOTS" => "1500000", "RUBY_GC_MALLOC_LIMIT" => "64000000",
             "RUBY_GC_MALLOC_LIMIT_MAX" => "128000000", "RUBY_GC_OLDMALLOC_LIMIT" => "128000000" }.freeze
    PROGRAM = 'require "ote/command"; exit Ote::Command.run(ARGV.shift)'

    class << self
      def launch(task)
        command = [RbConfig.ruby, "-I", File.expand_path("..", __dir__), "-e", PROGRAM, task]
        [$stdout, $stderr].each(&:flush)
        exec(environment, *command, chdir: Rails.root) if Rake.application.top_level_tasks == [task]

        status = wait(spawn(environment, *command, chdir: Rails.root))
        exit(status.exitstatus || 3) unless status.success?
      end

      private

      def environment = HEAP.reject { |name, _| ENV.key?(name) }.merge(ENVIRONMENT)

      def wait(pid)
        Process.wait2(pid).last
      rescue SignalException => e
        Process.kill(e.signo, pid)
        Process.wait2(pid).last
      end
    end
  end
end
