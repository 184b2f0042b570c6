# frozen_string_literal: true

require "fileutils"
require "json"
require "open3"
require "timeout"
require "tmpdir"
require_relative "launchpad"
require_relative "type_checking"

# A throwaway Rails application, made of inline files on top of spec/support/skeleton.
#
#   app = TestApp.new(schema: "create_table :notes", routes: "resources :notes",
#                     "app/models/note.rb" => "class Note < ActiveRecord::Base; end")
#   app.rake("ote:extract", "JOBS=1").status
class TestApp
  SKELETON = File.expand_path("skeleton", __dir__)
  LIB = File.expand_path("../../lib", __dir__)
  UNSET = %w[RAILS_ENV RACK_ENV HANDLER JOBS SEED MODE DATABASES POLICY FORMAT OUTPUT VIEW TABLE FINDING NOTE
             DATABASE_URL OTE_DATABASE_URL JUDGE FORCE SHARD SHARD_DIR OTE_POOL ENFORCE]
          .to_h { |name| [name, nil] }.merge("TRACER" => "stock").freeze

  LAUNCHING = /\A(RAILS_ENV|DATABASE_URL|RUBY|BUNDLE|LANG|LC_|LD_|TZ)/

  Outcome = Struct.new(:stdout, :stderr, :status) do
    def checked(statuses = [0]) = statuses.include?(status) ? self : raise("status #{status}:\n#{stdout}#{stderr}")

    # The JSON on the last line.
    def value = JSON.parse(checked.stdout.lines.last)
  end

  class << self
    def parent_dir = @parent_dir ||= File.realpath(Dir.mktmpdir("ote-specs"))

    def alive?(pid) = File.exist?("/proc/#{pid}") && File.read("/proc/#{pid}/stat").split[2] != "Z"
    def remove_all = @parent_dir && FileUtils.rm_rf(@parent_dir)
  end

  attr_reader :root

  # `handlers` is the body of a request spec. `frameworks` are further libraries to load, such as "active_job/railtie".
  def initialize(schema: "", routes: "", handlers: nil, frameworks: [], **files)
    @root = Dir.mktmpdir("app", TestApp.parent_dir)
    FileUtils.cp_r("#{SKELETON}/.", root)
    write("db/schema.rb" => "ActiveRecord::Schema.define(version: 1) do\n#{schema}\nend\n",
          "config/routes.rb" => "Rails.application.routes.draw do\n#{routes}\nend\n",
          "config/frameworks.rb" => frameworks.map { |name| "require #{name.inspect}\n" }.join)
    write("spec/ote/handlers_spec.rb" => request_spec(handlers)) if handlers
    write(files)
  end

  def write(files)
    files.each do |name, text|
      FileUtils.mkdir_p(File.dirname(path(name)))
      File.write(path(name), text)
    end
    self
  end

  # Replaces the first match, which must be there.
  def edit(name, old, new) = write(name => read(name).sub!(old, new) || raise("#{name} has no #{old.inspect}"))

  def path(name) = File.join(root, name)

  def read(name) = File.read(path(name))

  def exist?(name) = File.exist?(path(name))

  # Takes a quicker way than `rake` itself, unless the launcher has a choice to make.
  def rake(task, *arguments, env: {})
    given = UNSET.merge(env, arguments.to_h { |argument| argument.split("=", 2) })
    return rake_itself(task, *arguments, env:) unless given["TRACER"] == "stock" && env.keys.grep(LAUNCHING).empty?

    launch(Ote::Launcher::PROGRAM, task, env: given)
  end

  # Runs a program in the test environment. Only a `fresh` one shows what is loaded, and when.
  def launch(program, *arguments, env: {}, fresh: false)
    env = UNSET.merge(env, Ote::Launcher::ENVIRONMENT, "DATABASE_URL" => nil)
    return ruby(program, *arguments, env: env.merge(TypeChecking.environment)) if fresh

    Outcome.new(*Launchpad.run(program, arguments, env, chdir: root))
  end

  # The value of the code, by way of JSON.
  def value(code, **options) = launch(%(value = begin\n#{code}\nend; puts "", value.to_json), **options).value

  def rake_itself(*arguments, env: {}) = run(*rake_command(*arguments), env:)

  # Starts a task in a process group of its own, and returns its id. Its output goes to tmp/output.
  def start(*arguments)
    FileUtils.mkdir_p(path("tmp"))
    spawn(UNSET, *rake_command(*arguments), chdir: root, pgroup: true, %i[out err] => path("tmp/output"))
  end

  def wait_for(name) = Timeout.timeout(60) { sleep 0.02 until File.size?(path(name)) }.then { read(name) }

  def rspec = run(*ruby_command('require "rspec/core"; RSpec::Core::Runner.invoke', "spec"))

  def ruby(program, *arguments, env: {}) = run(*ruby_command(program, *arguments), env:)

  def rails(*arguments)
    ruby('APP_PATH = File.expand_path("config/application"); require "rails/commands"', *arguments)
  end

  # The views of a handler, or of the policy, on one line each.
  def views(handler = nil, key = "policy")
    path = handler ? summary.fetch(handler).fetch(key) : "db/policy.sql"
    PolicyJudge.views(read(path)).map { _1.split.join(" ") }
  end

  # The same as `value`, after `project = Ote::Project.new`.
  def evaluate(code, **options)
    value(%(require "ote"; at_exit { Ote::ScratchDatabase.drop }; project = Ote::Project.new\n#{code}), **options)
  end

  # The entries of summary.json, by handler.
  def summary = JSON.parse(read("tmp/ote/summary.json")).fetch("handlers").to_h { |entry| [entry["name"], entry] }

  # The type checker is slow to load, so only the process that the task starts gets it.
  def rake_command(*arguments)
    ruby_command(%(ENV.update(#{TypeChecking.environment}); require "rake"; Rake.application.run), *arguments)
  end

  private

  def ruby_command(program, *arguments) = [RbConfig.ruby, "-I", LIB, "-e", program, "--", *arguments]

  def run(*command, env: {})
    stdout, stderr, status = Open3.capture3(UNSET.merge(env), *command, chdir: root)
    Outcome.new(stdout, stderr, status.exitstatus)
  end

  def request_spec(body)
    %(require "rails_helper"\nrequire "ote/rspec"\nRSpec.describe "Handlers", type: :request do\n#{body}\nend\n)
  end
end
