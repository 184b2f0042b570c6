# frozen_string_literal: true

require "fileutils"
require "rbconfig"

module Ote
  module PatchedRuby
    # The source of a Ruby that apt installed. Its lists are kept in the workshop, so this needs no root.
    class SourcePackage
      def initialize(shop)
        @shop = shop
      end

      # Nil if this Ruby is not from a package.
      def unpack(dir)
        name, version = installed
        return unless name

        @shop.need("dpkg-source" => "dpkg-dev", "autoconf" => "autoconf", "bison" => "bison")
        update
        versions(name, version).find { download(name, _1) } or
          raise SetupError,
                "apt has no source of #{name} #{version}. Upgrade that package, or give its source as SOURCE=."
        @shop.step("Unpacking", "dpkg-source", "--extract", Dir.glob("*.dsc", base: @shop.dir).last, dir)
        dir
      end

      private

      def installed
        return unless @shop.has?("apt-get")

        package = @shop.read({}, "dpkg-query", "--search", File.realpath(RbConfig.ruby))[%r{\A([\w.+:-]+): /}, 1]
        package && @shop.read({}, "dpkg-query", "--show", "-f", "${source:Package} ${source:Version}", package).split
      end

      # The installed revision first. A mirror may have only another of the same Ruby.
      def versions(name, version)
        listed = @shop.read({}, "apt-cache", *options, "showsrc", name).scan(/^Version: (\S+)/).flatten
        [version, *listed.grep(/\b#{Regexp.escape(RUBY_VERSION)}-|really#{Regexp.escape(RUBY_VERSION)}-/).reverse].uniq
      end

      def download(name, version)
        FileUtils.rm_f(Dir.glob("*.dsc", base: @shop.dir).map { File.join(@shop.dir, _1) })
        @shop.attempt("Downloading #{name} #{version}", "apt-get", *options, "source", "--download-only",
                      "#{name}=#{version}")
      end

      # A repository without sources fails, and the others are still read.
      def update
        targets = @shop.read({}, "apt-get", "indextargets", "--format", "deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)",
                             "Created-By: Packages", "Component: main")
        raise SetupError, "apt knows no mirror. Run: sudo apt-get update" if targets.empty?

        File.write(File.join(@shop.dir, "sources.list"), targets.lines.uniq.join)
        FileUtils.mkdir_p(File.join(@shop.dir, "lists/partial"))
        @shop.attempt("Reading apt's lists", "apt-get", *options, "update")
      end

      def options
        { "Etc::SourceList" => "sources.list", "Etc::SourceParts" => "lists/partial", "State::Lists" => "lists",
          "Cache" => "." }.flat_map { |name, path| ["-o", "Dir::#{name}=#{File.join(@shop.dir, path)}"] }
      end
    end
  end
end
