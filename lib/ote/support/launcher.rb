# frozen_string_literal: true

require "rbconfig"

module Ote
  # Starts a task in a fresh Ruby. By the time a task runs, the Rakefile has loaded the application for another
  # environment, and tasks that come after it must not inherit Ote's patches.
  module Launcher
    ENVIRONMENT = { "RAILS_ENV" => "test", "RACK_ENV" => "test" }.freeze
    # Thousands of requests make much short-lived garbage, and a larger heap is collected less often.
    HEAP = { "RUBY_GC_HEAP_INIT_SLOTS" => "1500000", "RUBY_GC_MALLOC_LIMIT" => "64000000",
             "RUBY_GC_MALLOC_LIMIT_MAX" => "128000000", "RUBY_GC_OLDMALLOC_LIMIT" => "128000000" }.freeze
    PROGRAM = 'require "ote"; exit Ote::Tasks::Command.run(ARGV.shift)'
    WORKER = 'require "ote"; exit Ote::Tasks::Work.run'
    TRACED = %w[ote:extract ote:check ote:job].freeze

    class << self
      def launch(task)
        exec(*checked(task), chdir: Rails.root) if Rake.application.top_level_tasks == [task]
        run(task)
      end

      # Exits unless the task succeeds.
      def run(task, variables = {})
        status = wait(spawn(*checked(task, variables), chdir: Rails.root))
        exit(status.exitstatus || 3) unless status.success?
      end

      # For `spawn`, in the application's root.
      def command(task, variables = {})
        patched = TRACED.include?(task) && PatchedRuby.chosen?(variables.fetch("TRACER") { ENV.fetch("TRACER", "") })
        preload, ruby = patched ? PatchedRuby.launcher : [{}, RbConfig.ruby]
        [HEAP.reject { |name, _| ENV.key?(name) }.merge(ENVIRONMENT, preload, variables), ruby, "--disable-yjit",
         "-I", File.expand_path("../..", __dir__), "-e", task == "ote:work" ? WORKER : PROGRAM, task]
      end

      private

      # Outside the test environment, DATABASE_URL names a database that is not the tests'.
      def checked(task, variables = {})
        [$stdout, $stderr].each(&:flush)
        refuse_production
        command(task, Rails.env.test? ? variables : { "DATABASE_URL" => nil, **variables })
      rescue SetupError => e
        Console.complain(e.message)
        exit(2)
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
