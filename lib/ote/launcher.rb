# frozen_string_literal: true

require "rbconfig"

module Ote
  # Starts a task in a fresh Ruby. By the time a task runs, the Rakefile has loaded the application for another
  # environment, and tasks that come after it must not inherit Ote's patches.
  module Launcher
    ENVIRONMENT = { "RAILS_ENV" => "test", "RACK_ENV" => "test", "DATABASE_URL" => nil }.freeze
    PROGRAM = 'require "ote/command"; exit Ote::Command.run(ARGV.shift)'

    class << self
      def launch(task)
        command = [RbConfig.ruby, "-I", File.expand_path("..", __dir__), "-e", PROGRAM, task]
        [$stdout, $stderr].each(&:flush)
        exec(ENVIRONMENT, *command, chdir: Rails.root) if Rake.application.top_level_tasks == [task]

        status = wait(spawn(ENVIRONMENT, *command, chdir: Rails.root))
        exit(status.exitstatus || 3) unless status.success?
      end

      private

      def wait(pid)
        Process.wait2(pid).last
      rescue SignalException => e
        Process.kill(e.signo, pid)
        Process.wait2(pid).last
      end
    end
  end
end
