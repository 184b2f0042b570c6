# frozen_string_literal: true

require "shellwords"

# RBS's runtime checker, which CHECK_TYPES turns on. Most of Ote's code runs in processes that the specs start.
module TypeChecking
  # The checker wraps a method under another name, which patches of other classes' methods cannot bear.
  PATCHES = %w[Handler::Fences::Processes::* Tracing::Adapter Tracing::DriverResult Tracing::Request
               Tracing::Adapter::TextQueries Tracing::Cookies::* Tracing::SecureTokens Handler::Cookies::Arrival
               Dependencies::Variables::Lookup Dependencies::Reads::* Dependencies::Tables::Model
               Dependencies::Tables::Cache Dependencies::Presence::* Extraction::Executors::OnlyRealLets
               Dependencies::RubyFiles::Controller Dependencies::RubyFiles::Actions
               Enforcement::Adapter::* Enforcement::Context::* Enforcement::Place Project::Branches::*
               Tracing::Stages::* Tracing::Attributes::Builder Tracing::Attributes::Loading
               Tracing::Attributes::Join Tracing::Types::Plain Tracing::Types::Enum
               Clock::Now Clock::Today Clock::DateTimeNow Clock::Zone].freeze
  # These pass for core classes, and must have no other methods.
  SYMBOLIC = %w[Tracing::SymbolicInteger::* Tracing::SymbolicString::*].freeze
  # These ask whether the application called them, which the checker's frames would hide.
  CALLER_AWARE = %w[Tracing::Chance::* Tracing::Collections::* Tracing::Numbers::* Tracing::Strings
                    Tracing::Times::* Tracing::Passwords::* Tracing::Sets::*
                    Tracing::Calls::* Tracing::Opaque::* Tracing::Names Tracing::Joining Tracing::Dispatch::*
                    Tracing::Documents::* Tracing::WholeResults::* Handler::Undeclared::Keys::*
                    Handler::Undeclared::Headers::* Handler::Undeclared::Formats::*].freeze
  SKIPPED = [*PATCHES, *SYMBOLIC, *CALLER_AWARE].map { |name| "::Ote::#{name}" }.freeze

  # The checker makes a run several times slower, so the specs that are tagged `many_runs` go without it.
  def self.environment
    return {} if !ENV["CHECK_TYPES"] || RSpec.current_example&.metadata&.[](:many_runs)

    { "RUBYOPT" => "#{ENV.fetch("RUBYOPT", "")} -r#{__dir__}/preload/type_checker.rb",
      "RBS_TEST_TARGET" => "Ote::*",
      "RBS_TEST_SKIP" => SKIPPED.join(","), "RBS_TEST_LOGLEVEL" => "error", "RBS_TEST_SAMPLE_SIZE" => "ALL",
      "RBS_TEST_OPT" => "-I #{File.expand_path("../../sig", __dir__).shellescape}" }
  end
end
