# frozen_string_literal: true

require "shellwords"

# RBS's runtime checker, which CHECK_TYPES turns on. Most of Ote's code runs in processes that the specs start.
module TypeChecking
  # The checker wraps a method under another name, which these patches of core methods cannot bear.
  SKIPPED = %w[::Ote::Fences::Processes::* ::Ote::Tracing::*].freeze

  def self.environment
    return {} unless ENV["CHECK_TYPES"]

    { "RUBYOPT" => "#{ENV.fetch("RUBYOPT", "")} -rrbs/test/setup", "RBS_TEST_TARGET" => "Ote::*",
      "RBS_TEST_SKIP" => SKIPPED.join(","), "RBS_TEST_LOGLEVEL" => "error", "RBS_TEST_SAMPLE_SIZE" => "ALL",
      "RBS_TEST_OPT" => "-I #{File.expand_path("../../sig", __dir__).shellescape}" }
  end
end
