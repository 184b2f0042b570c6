# frozen_string_literal: true

require "digest"
require "fileutils"
require "open-uri"
require "yaml"

module Ote
  module PatchedRuby
    # Gets a copy of the running Ruby's source, ready to be configured.
    class SourceTree
      OFFICIAL = "https://cache.ruby-lang.org/pub/ruby/#{RUBY_VERSION[/\d+\.\d+/]}/ruby-#{RUBY_VERSION}.tar.gz".freeze

      def initialize(shop)
        @shop = shop
        @dir = File.join(shop.dir, "ruby")
      end

      # `given` is a folder, an archive, the URL of a copy of the official archive, or empty.
      def fetch(given)
        case given
        when "" then SourcePackage.new(@shop).unpack(@dir) || unpack(download(OFFICIAL))
        when %r{\Ahttps?://} then unpack(download(given))
        else copy(File.expand_path(given))
        end
        check_version
        generate
        @dir
      end

      private

      def copy(path)
        raise SetupError, "SOURCE names #{path}, which is not there." unless File.exist?(path)

        File.directory?(path) ? @shop.step("Copying the source", "cp", "-a", "#{path}/.", @dir) : unpack(path)
      end

      def unpack(archive)
        FileUtils.mkdir_p(@dir)
        @shop.step("Unpacking", "tar", "-xf", archive, "--strip-components=1", "--no-same-owner", chdir: @dir)
      end

      def checksum
        YAML.load_file(File.join(__dir__, "checksums.yml"))[RUBY_VERSION] or
          raise SetupError, "Ote has no checksum for Ruby #{RUBY_VERSION}. Download its source, and give it as SOURCE=."
      end

      def download(url)
        expected = checksum
        puts "Downloading #{url}"
        archive = File.join(@shop.dir, "ruby.tar.gz").tap { |path| save(url, path) }
        found = Digest::SHA256.file(archive).hexdigest
        found == expected ? archive : raise(SetupError, "#{url} has the SHA-256 #{found}, and not #{expected}.")
      end

      def save(url, path)
        URI.parse(url).open("Accept-Encoding" => "identity") { |body| IO.copy_stream(body, path) }
      rescue StandardError => e
        raise SetupError, "cannot download #{url} (#{e.message}). Give a folder or an archive as SOURCE=."
      end

      def check_version
        headers = Dir.glob("{include/ruby/,}version.h", base: @dir).sum("") { File.read(File.join(@dir, _1)) }
        version = %w[API_VERSION_MAJOR API_VERSION_MINOR VERSION_TEENY].map { headers[/define RUBY_#{_1} +(\d+)/, 1] }
        return if version.join(".") == RUBY_VERSION

        found = version.all? ? "that of Ruby #{version.join(".")}" : "not Ruby's"
        raise SetupError, "the source is #{found}, and this is Ruby #{RUBY_VERSION}."
      end

      # A distribution patches what `configure` is made from, and leaves out the files that other projects own.
      def generate
        return if File.exist?("#{@dir}/configure") && !File.exist?("#{@dir}/debian")

        @shop.need("autoconf" => "autoconf", "bison" => "bison")
        Dir["/usr/share/misc/config.{guess,sub}"].each { |file| FileUtils.cp(file, "#{@dir}/tool") }
        @shop.step("Running autoconf", "autoconf", "--force", chdir: @dir)
      end
    end
  end
end
