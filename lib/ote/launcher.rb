# frozen_string_literal: true

require "rbconfig"
require_relative "patched_ruby"

module Ote
  # Starts a task in a fresh Ruby. By the time a task runs, the Rakefile has loaded the application for another
  # environment, and tasks that come after it must not inherit Ote's patches.
  module Launcher
    ENVIRONMENT = { "RAILS_ENV" => "test", "RACK_ENV" => "test" }.freeze
    # Thousands of requests make much short-lived garbage, and a larger heap is collected less often.
    HEAP = { "RUBY_GC_HEAP_INIT_SLOTS" => "1500000", "RUBY_GC_MALLOC_LIMIT" => "64000000",
             "RUBY_GC_MALLOC_LIMIT_MAX" => "128000000", "RUBY_GC_OLDMALLOC_LIMIT" => "128000000" }.freeze
    PROGRAM = 'require "ote/command"; exit Ote::Command.run(ARGV.shift)'
    TRACED = %w[ote:extract ote:check].freeze

    class << self
      def launch(task)
        exec(*command(task), chdir: Rails.root) if Rake.application.top_level_tasks == [task]
        run(task)
      end

      # Exits unless the task succeeds.
      def run(task, variables = {})
        status = wait(spawn(*command(task, variables), chdir: Rails.root))
        exit(status.exitstatus || 3) unless status.success?
      end

      private

      def command(task, variables = {})
        [$stdout, $stderr].each(&:flush)
        preload, ruby = TRACED.include?(task) && PatchedRuby.chosen? ? PatchedRuby.launcher : [{}, RbConfig.ruby]
        [environment.merge(preload, variables), ruby, "-I", File.expand_path("..", __dir__), "-e", PROGRAM, task]
      rescue SetupError => e
        $stderr.write("ote: #{e.message}\n")
        exit(2)
      end

      # Outside the test environment, DATABASE_URL names a database that is not the tests'.
      def environment
        refuse_production
        HEAP.reject { |name, _| ENV.key?(name) }.merge(ENVIRONMENT, Rails.env.test? ? {} : { "DATABASE_URL" => nil })
      end

      def refuse_production
        return unless Rails.env.production?

        raise SetupError, "refusing to run in the production environment. Unset RAILS_ENV, on another machine."
      end

      def wait(pid)
        Process.wait2(pid).last
      rescue SignalException => e
        Process.kill(e.signo, pid)
        Process.wait2(pid).last
      end
    end
  end
end
