# frozen_string_literal: true

require "English"
require "etc"
require "tmpdir"

# Runs the specs in as many processes as there are cores. See spec/support/turns.rb.
module SpecRun
  BYTECODE = File.expand_path("../spec/support/preload/bytecode.rb", __dir__)

  class << self
    def pass?(files)
      Dir.mktmpdir("claims") { |dir| Array.new(Etc.nprocessors) { Thread.new { work(files, dir) } }.map(&:value).all? }
    end

    private

    def work(files, claims)
      variables = { "CLAIMS" => claims, "CHECK_TYPES" => "1", "RUBYOPT" => "-r#{BYTECODE} #{ENV.fetch("RUBYOPT", "")}" }
      $stdout.write(IO.popen(variables, ["rspec", "--profile", "10", *files], err: %i[child out], &:read))
      $CHILD_STATUS.success?
    end
  end
end

namespace :test do
  task(:cargo) { sh "cargo test --workspace --quiet" }

  desc "Install two coding agents, and run the judge's specs that use them"
  task(:agents) { sh "bin/setup --agents && rspec --tag agents spec/ote/extraction/judge_spec.rb" }

  # SPECS is a glob of the files to run.
  task :rspec do
    files = Dir[ENV.fetch("SPECS", "spec/**/*_spec.rb")]
    abort "SPECS matches no file." if files.empty?
    abort "rspec failed." unless SpecRun.pass?(files)
  end
end

desc "Run the crates' tests, and the specs under RBS's runtime checker"
multitask test: %w[test:cargo test:rspec]
