# frozen_string_literal: true

# Reads a task from each line, and answers with its exit code.

require "json"
require "logger"
require "rails"
require "tmpdir"
%w[active_record/railtie action_controller/railtie action_view/railtie rspec/core rspec/expectations rspec/mocks
   rack/test rails-html-sanitizer sqlite3 tzinfo].each { require _1 }
require_relative "../../../lib/ote"
program = Ote::Launcher::PROGRAM

# Wrapping Ote's methods for the type checker is a third of a short task, so Ote is loaded once. Each fork corrects the
# constants in which it has noted the application's root.
LATER = %i[Tracing Enforcement Middleware Railtie Job Build SourceTree Work].freeze
preload = lambda do |owner|
  inner = (owner.constants(false) - LATER).map { owner.const_get(_1) }.grep(Module)
  [owner, *inner.select { _1.name.start_with?("#{owner}::") }.flat_map(&preload)]
end
nowhere, modules = Dir.mktmpdir("nowhere") { |dir| Dir.chdir(dir) { [Dir.pwd, preload.call(Ote)] } }
rooted = modules.flat_map { |owner| (owner.constants(false) - LATER).map { [owner, _1] } }
                .select { |owner, name| [owner.const_get(name)].flatten.grep(String).any? { _1.start_with?(nowhere) } }

if defined?(RBS::Test::Tester)
  tester = ObjectSpace.each_object(RBS::Test::Tester).first
  tester.env.class_decls.each_key.select { _1.to_s.start_with?("::Ote") }.each do |name|
    tester.builder.build_instance(name)
    tester.builder.build_singleton(name)
  end
end

GC.start
$stdout.sync = true
$stdin.each_line do |line|
  task, variables, root, output = JSON.parse(line)
  pid = fork do
    ENV.update(variables)
    Dir.chdir(root)
    rooted.each do |owner, name|
      old = owner.send(:remove_const, name)
      moved = Array(old).map { _1.sub(nowhere, Dir.pwd) }
      owner.const_set(name, old.is_a?(Array) ? moved : moved.first)
    end
    ARGV.replace([task])
    $stdin.reopen(File::NULL)
    { $stdout => "out", $stderr => "err" }.each { |stream, name| stream.reopen("#{output}/#{name}", "w").sync = true }
    TOPLEVEL_BINDING.eval(program)
  end
  puts JSON.generate(Process.wait2(pid).last.exitstatus)
end
