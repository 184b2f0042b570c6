# frozen_string_literal: true

namespace :test do
  task(:cargo) { sh "cargo test --workspace --quiet" }
  task(:rspec) { sh({ "CHECK_TYPES" => "1" }, "rspec") }
end

desc "Run the crates' tests, and the specs under RBS's runtime checker"
task test: %w[test:cargo test:rspec]
