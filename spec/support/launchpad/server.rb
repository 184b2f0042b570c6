# frozen_string_literal: true

# Reads a task from each line, and answers with its exit code. Ote itself is loaded in each fork, as in a real task.

require "json"
require "logger"
require "rails"
%w[active_record/railtie action_controller/railtie action_view/railtie rspec/core sqlite3].each { require _1 }
require_relative "../../../lib/ote/launcher"
program = Ote::Launcher::PROGRAM

if defined?(RBS::Test::Tester)
  tester = ObjectSpace.each_object(RBS::Test::Tester).first
  tester.env.class_decls.each_key.select { _1.to_s.start_with?("::Ote") }.each do |name|
    tester.builder.build_instance(name)
    tester.builder.build_singleton(name)
  end
end

$stdout.sync = true
$stdin.each_line do |line|
  task, variables, root, output = JSON.parse(line)
  pid = fork do
    ENV.update(variables)
    Dir.chdir(root)
    ARGV.replace([task])
    $stdin.reopen(File::NULL)
    { $stdout => "out", $stderr => "err" }.each { |stream, name| stream.reopen("#{output}/#{name}", "w").sync = true }
    TOPLEVEL_BINDING.eval(program)
  end
  puts JSON.generate(Process.wait2(pid).last.exitstatus)
end
