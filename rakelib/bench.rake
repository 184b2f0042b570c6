# frozen_string_literal: true

desc "Measure extraction on the example, generated applications and Redmine, into tmp/bench.json (ONLY=)"
task :bench do
  RedmineCopy.prepare if ENV.fetch("ONLY", "redmine").include?("redmine")
  ruby "bench/extraction.rb"
end

namespace :bench do
  desc "Compare the flow graph with the prefix tree on COUNT random handlers, from SEED up"
  task(:equivalence) { ruby "bench/equivalence.rb" }

  desc "Build Ruby with and without the patch, and compare their own tests and their speed"
  task(:patched_ruby) { ruby "bench/patched_ruby.rb" }

  desc "Enforce Redmine's policy on a populated copy, and measure the cost (HANDLER=, POLICY=)"
  task(enforcement: "apps:redmine:prepare") { RedmineCopy.ruby(File.expand_path("../bench/enforcement.rb", __dir__)) }

  desc "Measure runs and memory from 20 to 200 independent branches"
  task(:scaling) { ruby "bench/scaling.rb" }
end
