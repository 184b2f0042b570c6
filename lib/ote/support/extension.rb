# frozen_string_literal: true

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
      raise SetupError, advice(e.message)
    end

    private_class_method def self.advice(error)
      return Prerequisites.advice("Z3") if error.include?("libz3")
      if path&.end_with?(PATHS.first)
        return "the precompiled extension does not load on this system (#{error}). Install Ote from its source."
      end

      ["the extension is not built (#{error}). Run `#{File.expand_path("../../../bin/setup", __dir__)} --extension`; " \
       "Bundler does not build a `path:` gem.", *Prerequisites.missing].join("\n")
    end
  end
end
