# frozen_string_literal: true

# Measures extraction as ratios, each of figures from this one run. Prints a table, writes tmp/bench.json, and exits 1
# if a target is missed. ONLY=example,generated leaves Redmine out.

require_relative "extraction/generated"
require_relative "extraction/subject"
require_relative "../spec/support/gradebook"

TARGETS = { run_overhead: 2.0, two_jobs: 0.6, versus_exhaustive: 0.05, unchanged: 0.05, ten_times_time: 12,
            ten_times_memory: 10, shown_overhead: 1.3, one_edit: 0.15 }.freeze
# With the others, the benchmark would take hours.
REDMINE = %w[documents#show news#show projects#index].freeze
SETTINGS = [{ JOBS: 1, BENCH_UNSHOWN: 1 }, { JOBS: 1 }, { JOBS: 2 }].freeze
OUTPUT = File.expand_path("../tmp/bench.json", __dir__)

abort "This benchmark reads its peak memory from /proc, so it needs Linux." unless File.exist?("/proc/self/status")
$stdout.sync = true
at_exit { TestApp.remove_all }

# What is over in seconds is measured several times, and the round with the median wall time counts.
def median(rounds, &) = Array.new(rounds, &).sort_by { _1[:wall] || _1[:cpu] }[rounds / 2]

# `edit` is a controller's file, and one of its actions.
def application(subject, rounds, edit)
  unshown, one, two = SETTINGS.map { |own| median(rounds) { subject.extract(FORCE: 1, **own) } }
  served = median(rounds) { subject.serve }
  { run_overhead: [one[:cpu], served[:cpu]], two_jobs: [two[:wall], one[:wall]],
    shown_overhead: [one[:cpu], unshown[:cpu]], **incremental(subject, rounds, edit, two[:wall]) }
end

def incremental(subject, rounds, edit, whole)
  again = median(rounds) { subject.extract(JOBS: 2) }
  edited = median(rounds) { subject.extract(JOBS: 2) && subject.check_after_edit(*edit) }
  { unchanged: [again[:wall], whole], one_edit: [edited[:wall], whole] }
end

def versus_exhaustive
  subject = Subject.new(Generated.dashboard(14).root)
  { versus_exhaustive: %w[auto exhaustive].map { |mode| subject.extract(MODE: mode)[:runs] } }
end

def ten_times
  large, usual = [60, 6].map { Subject.new(Generated.areas(_1).root) }.map { |it| median(3) { it.extract(FORCE: 1) } }
  { ten_times_time: [large[:wall], usual[:wall]], ten_times_memory: [large[:megabytes], usual[:megabytes]] }
end

redmine = Subject.new(File.expand_path("../tmp/redmine", __dir__), handlers: REDMINE)
parts = { example: -> { application(Subject.new(Gradebook.copy.root), 5, %w[grades_controller.rb index]) },
          generated: -> { { **versus_exhaustive, **ten_times } },
          redmine: -> { application(redmine, 1, %w[documents_controller.rb show]) } }
parts = parts.slice(*ENV["ONLY"].split(",").map(&:to_sym)) if ENV["ONLY"]
abort "ONLY takes example, generated and redmine." if parts.empty?

ROW = "%-18<key>s %-10<on>s %10<over>s %10<under>s %7<ratio>s %8<most>s  %<verdict>s"
puts format(ROW, key: "Key", on: "On", over: "Figure", under: "Against", ratio: "Ratio", most: "At most", verdict: "")
ratios = parts.to_h do |on, part|
  measured = part.call.to_h do |key, (over, under)|
    ratio = over.fdiv(under).round(3)
    puts format(ROW, key:, on:, over: over.round(2), under: under.round(2), ratio:, most: TARGETS[key],
                     verdict: ratio <= TARGETS[key] ? "met" : "missed")
    [key, ratio]
  end
  [on, measured]
end

# Where a key was measured on both applications, Redmine's figure stands for it.
headline = ratios.values.reduce(:merge)
FileUtils.mkdir_p(File.dirname(OUTPUT))
File.write(OUTPUT, "#{JSON.pretty_generate({ **headline, on: ratios })}\n")
exit(headline.all? { |key, ratio| ratio <= TARGETS[key] })
