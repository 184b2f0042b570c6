# frozen_string_literal: true

namespace :bench do
  desc "Compare the flow graph with the prefix tree on COUNT random handlers, from SEED up"
  task(:equivalence) { ruby "bench/equivalence.rb" }

  desc "Measure runs and memory from 20 to 200 independent branches"
  task(:scaling) { ruby "bench/scaling.rb" }
end
