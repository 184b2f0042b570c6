# frozen_string_literal: true

# Makes the request of each run of the last extraction again, with no tracer and no coverage. Writes the CPU time spent
# inside the Rack application to the file that BENCH_OUTPUT names. Loading rows and the handler's own code do not count.

require "zlib"
require "ote"

Ote::Project::Branches.define_singleton_method(:install) { nil }
project = Ote::Project.new
seconds = 0.0
Rails.application.singleton_class.prepend(Module.new do
  define_method(:call) do |env|
    start = Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID)
    super(env)
  ensure
    seconds += Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID) - start
  end
end)

# As the database stores it.
def stored(value)
  case value
  in "null" then nil
  in { boolean: } then boolean ? 1 : 0
  in { real: } then Float(real)
  in { time: } then Time.at(time).utc.strftime("%F %T")
  in { date: } then (Date.new(1970) + date).iso8601
  else value.values.first
  end
end

def tables(input) = input[:tables].to_h { |table, rows| [table.name, rows.map { |row| row.map { stored(_1) } }] }
def values(all) = all.to_h { |name, value| [name.name, stored(value)] }

def serve(handler, input)
  session, request = input.values_at(:session, :request).map { values(_1) }
  parameters = Ote::Handler::Parameters.new(session, request)
  Ote::Clock.stopped_at(session["Now"] && parameters.now) do
    handler.run(handler.inputs(parameters)) { Ote::ScratchDatabase.backend.load(tables(input)) }
  end
end

runs = 0
Ote::Handler::Suite.run do
  project.handlers.each do |handler|
    Zlib::GzipReader.open(Ote::Extraction::Evidence.transcripts(handler, project.settings)) do |file|
      file.each_line.lazy.grep(/\A\{"input"/).each do |line|
        serve(handler, JSON.parse(line.sub(/\]?,\n\z/, ""), symbolize_names: true)[:input])
        runs += 1
      end
    end
  end
end
Ote::ScratchDatabase.drop
File.write(ENV.fetch("BENCH_OUTPUT"), JSON.generate({ cpu: seconds, runs: }))
