# frozen_string_literal: true

require_relative "prerequisites"

module Ote
  # Loads the Rust extension.
  module Extension
    # Where a precompiled gem has it, and where bin/setup and `gem install` leave it.
    PATHS = ["ote/#{RUBY_VERSION[/\d+\.\d+/]}/ote", "ote/ote"].map { "#{_1}.#{RbConfig::CONFIG["DLEXT"]}" }.freeze

    def self.tracer = Native::Interpreter.patched? ? "patched" : "stock"

    def self.path = PATHS.filter_map { |path| $LOAD_PATH.resolve_feature_path(path)&.last }.first

    def self.load
      require path || PATHS.last
    rescue LoadError => e
      raise SetupError, Prerequisites.advice("Z3") if e.message.include?("libz3")

      advice = "Run bin/setup in #{File.expand_path("../..", __dir__)}; Bundler does not build a `path:` gem."
      raise SetupError, ["the extension is not built (#{e.message}). #{advice}", *Prerequisites.missing].join("\n")
    end
  end
end
