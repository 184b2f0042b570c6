# frozen_string_literal: true

require "bundler"
require "json"
require "tmpdir"
require_relative "../../lib/ote"

# An application on which extractions are measured.
class Subject
  LIB = File.expand_path("../../lib", __dir__)

  # It has a Gemfile of its own, or else uses Ote's. `handlers` are those to keep, if not all.
  def initialize(root, handlers: [])
    @root = root
    own = File.join(root, "Gemfile")
    @variables = { "BUNDLE_GEMFILE" => File.exist?(own) ? own : Bundler.default_gemfile.to_s, "TRACER" => "stock",
                   "BENCH_HANDLERS" => handlers.join(" "), "HANDLER" => nil, "RAILS_ENV" => "test" }
  end

  # The wall time, CPU time, peak memory and runs. db/policy.sql is written, so use a copy.
  def extract(**variables)
    figures = measure(variables.transform_keys(&:name).transform_values(&:to_s),
                      "-e", Ote::Launcher::PROGRAM, "ote:extract")
    summary = JSON.load_file(File.join(@root, "tmp/ote/summary.json"))["handlers"]
    figures.merge(runs: summary.sum { _1["runs"] })
  end

  # The time of `ote:check`, with a line put at the top of one action. The cache must be warm.
  def check_after_edit(file, action)
    path = File.join(@root, "app/controllers", file)
    sound = File.read(path)
    File.write(path, sound.sub(/^ *def #{action}\n/) { "#{_1}    action_name\n" })
    abort "#{file} has no action #{action}." if File.read(path) == sound
    measure({ "JOBS" => "2" }, "-e", Ote::Launcher::PROGRAM, "ote:check")
  ensure
    File.write(path, sound)
  end

  def serve = measure({}, File.join(__dir__, "serving.rb"))

  private

  def measure(variables, *arguments)
    Dir.mktmpdir do |dir|
      environment = Ote::Launcher::HEAP.merge(@variables, variables, "BENCH_OUTPUT" => "#{dir}/figures")
      command = ["bundle", "exec", RbConfig.ruby, "-I", LIB, "-r#{__dir__}/probe", *arguments]
      done = Bundler.with_original_env { system(environment, *command, chdir: @root, %i[out err] => "#{dir}/log") }
      abort File.read("#{dir}/log") unless done
      JSON.load_file("#{dir}/figures", symbolize_names: true)
    end
  end
end
