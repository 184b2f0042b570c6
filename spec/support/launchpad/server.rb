# frozen_string_literal: true

# Reads a program from each line, and answers with its exit code.

%w[English json logger rails tmpdir active_record/railtie action_controller/railtie action_view/railtie
   active_support/all rspec/core rspec/expectations rspec/mocks rack/test rails-html-sanitizer sqlite3
   active_record/base active_record/connection_adapters/sqlite3_adapter active_record/fixtures
   action_controller/test_case action_view/test_case].each { require _1 }
require_relative "../../../lib/ote"
[ActiveSupport, ActiveModel, ActiveRecord, ActionView, ActionController, ActionDispatch].each(&:eager_load!)
[ActionController::Base, ActionView::Base, ActionDispatch::IntegrationTest, ActionDispatch::Routing::RouteSet,
 ActionDispatch::Routing::Mapper, ActionDispatch::DebugExceptions, ActionDispatch::Session::CookieStore].each(&:name)
TZInfo::DataSource.get
Ote::Extension.load

# Wrapping Ote's methods for the type checker is a third of a short task, so Ote is loaded once. Each fork corrects the
# constants in which it has noted the application's root.
LATER = %i[Railtie Job Build SourceTree Work].freeze
preload = lambda do |owner|
  inner = (owner.constants(false) - LATER).map { owner.const_get(_1) }.grep(Module)
  [owner, *inner.select { _1.name.start_with?("#{owner}::") }.flat_map(&preload)]
end
nowhere, modules = Dir.mktmpdir("nowhere") { |dir| Dir.chdir(dir) { [Dir.pwd, preload.call(Ote)] } }
rooted = modules.flat_map { |owner| (owner.constants(false) - LATER).map { [owner, _1] } }
                .select { |owner, name| owner.const_get(name).inspect.include?(nowhere) }
move = lambda do |value|
  return value.transform_values(&move) if value.is_a?(Hash)

  value.is_a?(Array) ? value.map(&move) : value.sub(nowhere, Dir.pwd)
end

GC.start
$stdout.sync = true
$stdin.each_line do |line|
  program, arguments, variables, root, output = JSON.parse(line)
  pid = fork do
    # Ruby would go on to free each object, and copy every page in doing so.
    at_exit { exit!($ERROR_INFO&.status || 0) if $ERROR_INFO in SystemExit | nil }
    ENV.update(variables)
    Dir.chdir(root)
    rooted.each { |owner, name| owner.const_set(name, move.call(owner.send(:remove_const, name))) }
    ARGV.replace(arguments)
    $stdin.reopen(File::NULL)
    { $stdout => "out", $stderr => "err" }.each { |stream, name| stream.reopen("#{output}/#{name}", "w").sync = true }
    TOPLEVEL_BINDING.eval(program)
  end
  puts JSON.generate(Process.wait2(pid).last.exitstatus)
end
