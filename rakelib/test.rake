# frozen_string_literal: true

namespace :test do
  task(:cargo) { sh "cargo test --workspace --quiet" }

  # Two processes, each with every other file in order of size.
  task :rspec do
    halves = Dir["spec/**/*_spec.rb"].sort_by { [-File.size(_1), _1] }.partition.with_index { |_, index| index.even? }
    runs = halves.map { |files| spawn({ "CHECK_TYPES" => "1" }, "rspec", *files) }
    abort "rspec failed" unless runs.map { Process.wait2(_1).last }.all?(&:success?)
  end
end

desc "Run the crates' tests, and the specs under RBS's runtime checker"
task test: %w[test:cargo test:rspec]
