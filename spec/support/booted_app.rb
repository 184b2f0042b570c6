# frozen_string_literal: true

require_relative "test_app"

# An application that boots once, at its first task, and runs each task in a fork. Later edits to its code, schema or
# settings are not seen.
class BootedApp < TestApp
  SERVER = File.expand_path("booted_app/server.rb", __dir__)

  def rake(task, *variables)
    server.puts(JSON.generate([task, variables.to_h { |variable| variable.split("=", 2) }]))
    status = server.gets or raise "The application did not boot."
    Outcome.new(read("stdout.txt"), read("stderr.txt"), Integer(status))
  end

  private

  # It ends when its input closes.
  def server
    @server ||= IO.popen({ **UNSET, "RAILS_ENV" => "test", **TypeChecking.environment },
                         [RbConfig.ruby, "-I", LIB, SERVER], "r+", chdir: root)
  end
end
