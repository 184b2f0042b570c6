# frozen_string_literal: true

namespace :lint do
  task(:rustfmt) { sh "cargo fmt --all --check" }
  task(:clippy) { sh({ "RUBY" => RbConfig.ruby }, "cargo clippy --workspace --all-targets --quiet -- --deny warnings") }
  task(:rubocop) { sh "rubocop" }

  # rustc finds the unused dependencies of each library that asks it to. It cannot find those of tests.
  task :dependencies do
    faults = Dir["{crates,ext}/*/Cargo.toml"].flat_map do |manifest|
      code = Dir["#{File.dirname(manifest)}/{src,tests}/**/*.rs"].map { File.read(_1, encoding: "UTF-8") }.join
      names = File.read(manifest)[/^\[dev-dependencies\]\n([^\[]*)/, 1].to_s.scan(/^[\w-]+/)
      wanted = ["warn(unused_crate_dependencies)", *names.map { "#{_1.tr("-", "_")}::" }]
      wanted.reject { code.include?(_1) }.map { "#{manifest}: its code never says `#{_1}`" }
    end
    abort faults.join("\n") if faults.any?
  end

  # Not through the `rbs` command, whose name differs between systems.
  task :rbs do
    require "rbs"
    require "rbs/cli"
    RBS::CLI.new(stdout: $stdout, stderr: $stderr).run(%w[-I sig validate --silent])
  end
end

desc "Check format, lints, dependencies and signatures"
task lint: %w[lint:rustfmt lint:clippy lint:dependencies lint:rubocop lint:rbs]
