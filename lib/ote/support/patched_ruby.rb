# frozen_string_literal: true

require "digest"
require "rbconfig"

module Ote
  # A build of the running Ruby whose branch instructions report to the extension. It is only the interpreter: the
  # standard library and the gems are the installed ones.
  module PatchedRuby
    VERSIONS = %w[3.1 3.3].freeze
    PATCH = File.expand_path("patched_ruby/record_branch.patch", __dir__)
    TRACERS = %w[stock patched].freeze

    class << self
      def shared? = RbConfig::CONFIG["ENABLE_SHARED"] == "yes"

      # What is built: the library that the installed program loads, or else the program.
      def target = shared? ? RbConfig::CONFIG["LIBRUBY_SO"] : RbConfig::CONFIG["RUBY_BASE_NAME"]

      def path
        given = ENV.fetch("XDG_CACHE_HOME", "")
        key = [RUBY_PLATFORM, RbConfig::CONFIG.values_at("configure_args", "prefix"), File.binread(PATCH)]
        File.join(given.start_with?("/") ? given : File.expand_path("~/.cache"), "ote",
                  "ruby-#{RUBY_VERSION}-#{Digest::SHA256.hexdigest(key.join)[0, 12]}", target)
      end

      def check_support
        if RUBY_ENGINE == "ruby" && VERSIONS.include?(RUBY_VERSION[/\d+\.\d+/]) && RUBY_PLATFORM.include?("linux")
          return
        end

        raise SetupError, "the patch is for CRuby #{VERSIONS.join(" and ")} on Linux, and this is #{RUBY_ENGINE} " \
                          "#{RUBY_VERSION} on #{RUBY_PLATFORM}. Extraction works without it, with TRACER=stock."
      end

      # Whether TRACER asks for the build, or leaves the choice and the build is there.
      def chosen?(name = ENV.fetch("TRACER", ""))
        return built? if name.empty?

        unless TRACERS.include?(name)
          raise SetupError,
                "TRACER must be one of #{TRACERS.join(", ")}, not #{name.inspect}."
        end
        return false if name == "stock"

        check_support
        built? || raise(SetupError, "TRACER=patched needs a build of this Ruby. Run `rake ote:ruby:build`.")
      end

      # The variables and the program that start a build.
      def launcher(file = path)
        return [{}, file] unless shared?

        [{ "LD_PRELOAD" => [file, *ENV.fetch("LD_PRELOAD", nil)].join(":") }, RbConfig.ruby]
      end

      # In a process that `launcher` started, keeps the build from the programs that it starts in turn.
      def confine
        first, rest = ENV.fetch("LD_PRELOAD", "").split(":", 2)
        ENV["LD_PRELOAD"] = rest if first&.end_with?("/#{target}")
      end

      private

      # A user with no home has no cache.
      def built?
        File.exist?(path)
      rescue ArgumentError
        false
      end
    end
  end
end
