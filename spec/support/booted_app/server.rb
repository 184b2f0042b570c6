# frozen_string_literal: true

# Reads a task and its variables from each line, and answers with the task's exit code.

require "ote"

project = Ote::Project.new(watched: true)
Ote::Project.define_singleton_method(:new) { |**| project.tap { project.settings.read_environment(ENV.to_h) } }
$stdout.sync = true

$stdin.each_line do |line|
  task, variables = JSON.parse(line)
  pid = fork do
    ENV.update(variables)
    $stdin.reopen(File::NULL)
    { $stdout => "stdout.txt", $stderr => "stderr.txt" }.each { |stream, name| stream.reopen(name, "w").sync = true }
    Ote::ScratchDatabase.reset
    exit!(Ote::Tasks::Command.run(task))
  end
  puts Process.wait2(pid).last.exitstatus
end
