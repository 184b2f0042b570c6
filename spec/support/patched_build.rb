# frozen_string_literal: true

require "open3"

# The patched Ruby of the specs, in tmp/cache. It is built on first use, and little optimised, to be built quickly.
module PatchedBuild
  CHECKOUT = File.expand_path("../..", __dir__)
  CACHE = { "XDG_CACHE_HOME" => "#{CHECKOUT}/tmp/cache" }.freeze

  class << self
    # Runs the checkout's task, and returns its output and its exit code.
    def build(variables = {})
      variables = { **TypeChecking.environment, **CACHE, "CFLAGS" => "-Og", "SOURCE" => nil, **variables }
      output, status = Open3.capture2e(variables, "rake", "ote:ruby:build", chdir: CHECKOUT)
      [output, status.exitstatus]
    end

    def variables
      @variables ||= build.then { |output, code| code.zero? ? { **CACHE, "TRACER" => "patched" } : raise(output) }
    end
  end
end
