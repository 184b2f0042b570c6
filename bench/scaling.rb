# frozen_string_literal: true

# Extracts handlers with more and more independent branches, each in a process of its own.

require_relative "extraction/generated"
require_relative "extraction/subject"

abort "This benchmark reads its peak memory from /proc, so it needs Linux." unless File.exist?("/proc/self/status")
$stdout.sync = true
at_exit { TestApp.remove_all }

ROW = "%8<branches>d %5.1<more_branches>fx %6<runs>d %5.1<more_runs>fx %8.0<megabytes>f %5.1<more_megabytes>fx"
puts "branches  ratio   runs  ratio  peak MB  ratio"
smallest = nil
[20, 50, 100, 200].each do |branches|
  result = { branches:, **Subject.new(Generated.dashboard(branches).root).extract(JOBS: 1) }
  smallest ||= result
  puts format(ROW, **result, **%i[branches runs megabytes].to_h { [:"more_#{_1}", result[_1].fdiv(smallest[_1])] })
end
