# frozen_string_literal: true

namespace :lint do
  task(:rustfmt) { sh "cargo fmt --all --check" }
  task(:clippy) { sh({ "RUBY" => RbConfig.ruby }, "cargo clippy --workspace --all-targets --quiet -- --deny warnings") }
  task(:rubocop) { sh "rubocop" }

  # Not through the `rbs` command, whose name differs between systems.
  task :rbs do
    require "rbs"
    require "rbs/cli"
    RBS::CLI.new(stdout: $stdout, stderr: $stderr).run(%w[-I sig validate --silent])
  end
end

desc "Check format, lints and signatures"
task lint: %w[lint:rustfmt lint:clippy lint:rubocop lint:rbs]
