# frozen_string_literal: true

namespace :bench do
  desc "Compare the flow graph with the prefix tree on COUNT random handlers, from SEED up"
  task(:equivalence) { ruby "bench/equivalence.rb" }

  desc "Build Ruby with and without the patch, and compare their own tests and their speed"
  task(:patched_ruby) { ruby "bench/patched_ruby.rb" }

  desc "Measure runs and memory from 20 to 200 independent branches"
  task(:scaling) { ruby "bench/scaling.rb" }
end
