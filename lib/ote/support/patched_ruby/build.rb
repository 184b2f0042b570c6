# frozen_string_literal: true

require "etc"
require "fileutils"
require "shellwords"

module Ote
  module PatchedRuby
    # `rake ote:ruby:build`: patches the running Ruby's source and builds it, configured as the installed one is.
    class Build
      # Compiled code would pass the patched instructions by.
      NO_JIT = %w[--disable-jit-support --disable-yjit --disable-rjit].freeze
      # Fails unless the build loads the installed native libraries.
      TRIAL = 'require "digest/sha2"; require "socket"; puts RUBY_VERSION, RUBY_PLATFORM, $LOAD_PATH.grep_v(/gems/)'

      def self.run
        new.call
      rescue SetupError, SystemCallError => e
        $stderr.write("ote: #{e.message}\n")
        exit(2)
      rescue Interrupt
        exit(130)
      end

      def call
        PatchedRuby.check_support
        path = PatchedRuby.path
        Workshop.open(File.dirname(path)) { |shop| install(shop, path) unless File.exist?(path) }
        puts "The patched Ruby is in #{File.dirname(path)}. `rake ote:extract` uses it unless TRACER=stock."
      end

      # Leaves the source in the workshop's "ruby", and returns the path of what was built from it.
      def compile(shop, patches: [PATCH])
        shop.need("make" => "make", "patch" => "patch", RbConfig::CONFIG["CC"].split.first => "gcc")
        source = SourceTree.new(shop).fetch(ENV.fetch("SOURCE", ""))
        patches.each { shop.step("Patching", "patch", "-p1", "--forward", "--fuzz=0", "--input", _1, chdir: source) }
        shop.step("Configuring", "sh", "configure", *options, chdir: source)
        shop.step("Compiling", "make", "-j#{Etc.nprocessors}", PatchedRuby.target, chdir: source)
        File.join(source, PatchedRuby.target)
      end

      private

      def install(shop, path)
        built = compile(shop)
        check(shop, built)
        File.rename(built, path)
      end

      # A later option wins. The user's CFLAGS come last, as in other builds.
      def options
        given = RbConfig::CONFIG["configure_args"].shellsplit
        flags = given.grep(/\ACFLAGS=/).last || "CFLAGS=#{RbConfig::CONFIG["optflags"]}"
        [*given, *NO_JIT, "--with-baseruby=#{RbConfig.ruby}", "#{flags} -g0 #{ENV.fetch("CFLAGS", "")}"]
      end

      def check(shop, built)
        installed, patched = [[{}, RbConfig.ruby], PatchedRuby.launcher(built)].map { shop.read(*_1, "-e", TRIAL) }
        return if patched == installed

        raise SetupError, "the build does not load the installed Ruby's libraries. Give the very source of that Ruby " \
                          "as SOURCE=.\nThe installed Ruby says:\n#{installed}The build says:\n#{patched}"
      end
    end
  end
end
