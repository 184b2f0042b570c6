# frozen_string_literal: true

# Builds the running Ruby's source with and without the patch. Compares the results of `make test`, and the time that
# each build takes when nothing has attached. Exits 1 if the results differ, or the patch costs more than 5%.

require "tmpdir"
require_relative "../lib/ote"

ROUNDS = 15
MOST_COST = 1.05
# Each defines `work`.
WORKLOADS = {
  "nothing but branches" => <<~RUBY,
    def work(n = 0, odd = 0)
      while (n += 1) < 10_000_000
        odd += 1 if n & 1 == 1 && odd
        case n & 3 when 0 then odd&.itself when 1 then odd end
      end
    end
  RUBY
  "Rails requests" => <<~RUBY
    require "./config/environment"
    ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
    ActiveRecord::Migration.suppress_messages { load "db/schema.rb" }
    Rails.logger.level = :error
    BROWSER = ActionDispatch::Integration::Session.new(Rails.application).tap { _1.host = "localhost" }
    def work = 500.times { BROWSER.get("/courses") == 200 or raise BROWSER.response.body }
  RUBY
}.freeze
TIMER = "work; clock = -> { Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID) }; start = clock.call; work; " \
        "puts clock.call - start"

def seconds(build, program)
  variables, ruby = Ote::PatchedRuby.launcher(build)
  example = File.expand_path("../examples/gradebook", __dir__)
  Float(IO.popen(variables.merge("RAILS_ENV" => "test"), [ruby, "-e", program, "-e", TIMER], chdir: example, &:read))
end

def test_results(shop)
  output = shop.read({}, "make", "-C", "ruby", "-k", "-j#{Etc.nprocessors}", "test")
  output.lines.grep(/PASS all|FAIL|tests? (succeeded|failed)|^not ok|\*\*\*/).map(&:strip).sort
end

Dir.mktmpdir do |dir|
  builds = { "without" => [], "with" => [Ote::PatchedRuby::PATCH] }.to_h do |name, patches|
    Ote::PatchedRuby::Workshop.open(File.join(dir, name)) do |shop|
      built = File.join(dir, name, Ote::PatchedRuby.target)
      FileUtils.cp(Ote::PatchedRuby::Build.new.compile(shop, patches:), built)
      [built, test_results(shop).each { |line| puts "make test, #{name} the patch: #{line}" }]
    end
  end
  ratios = WORKLOADS.map do |name, program|
    plain, patched = Array.new(ROUNDS) { builds.keys.map { |build| seconds(build, program) } }.transpose.map(&:min)
    (patched / plain).tap { |ratio| puts "#{name}: #{ratio.round(3)} times the CPU time without the patch" }
  end
  exit builds.values.uniq.one? && builds.values.first.any?(/PASS all/) && ratios.max <= MOST_COST
end
