# frozen_string_literal: true

namespace :test do
  task(:cargo) { sh "cargo test --workspace --quiet" }
  task(:rspec) { sh({ "CHECK_TYPES" => "1" }, RbConfig.ruby, "-e", 'require "rspec/core"; RSpec::Core::Runner.invoke') }
end

desc "Run the crates' tests, and the specs under RBS's runtime checker"
task test: %w[test:cargo test:rspec]
