# frozen_string_literal: true

# Counts the random handlers on which `auto` and `exhaustive` give different policies. Exits 1 if there are any.

require "etc"
require_relative "../spec/support/equivalence"

BATCH = 10
CONFIRMATIONS = 500

count, first, jobs = { "COUNT" => 500, "SEED" => 1, "JOBS" => Etc.nprocessors }.map do |name, default|
  value = Integer(ENV.fetch(name, default), exception: false)
  value&.positive? ? value : abort("#{name} must be a whole number from 1 up.")
end
$stdout.sync = true
at_exit { TestApp.remove_all }

verdicts = (first...(first + count)).each_slice(BATCH).flat_map do |seeds|
  equivalence = Equivalence.new(seeds, confirmations: CONFIRMATIONS, jobs:, large: ENV["LARGE"] == "1")
  batch = equivalence.verdicts(ENV.slice("TRACER"))
  differing = batch.select(&:difference)
  differing.each { |verdict| puts verdict.handler.source, verdict.difference, "" }
  puts "Seeds #{seeds.first} to #{seeds.last}: #{differing.size} differ"
  batch
end

%i[auto exhaustive].each do |mode|
  runs = verdicts.map { |verdict| verdict.runs[mode] }.sort
  puts "Runs with #{mode}: median #{runs[count / 2]}, most #{runs.last}"
end
puts "Policies with the same text: #{verdicts.count(&:same_text)} of #{count}"
puts "Differences: #{verdicts.count(&:difference)} of #{count}"
exit verdicts.none?(&:difference)
