# frozen_string_literal: true

require_relative "dependencies/reads"
require_relative "dependencies/ruby_files"
require_relative "dependencies/tables"
require_relative "dependencies/variables"
require_relative "source"

module Ote
  # Watches what the process uses: first while the application boots, and then, in an executor, for one handler.
  module Dependencies
    # `files` were read, or ran, and count whole. They are relative to the root where they are under it.
    Used = Struct.new(:files, :variables, :tables, keyword_init: true)

    # Gems and Ruby count by their versions. The rest never holds what a handler's queries depend on.
    EXEMPT = [*Source::FOREIGN, *RbConfig::CONFIG.values_at("rubylibprefix", "rubyarchprefix").map { "#{_1}/" },
              "#{__dir__}.rb", "/dev/", "/proc/", "/sys/",
              *%w[log/ tmp/cache/ tmp/development_secret.txt tmp/local_secret.txt].map { Source::ROOT + _1 }].freeze

    class << self
      attr_reader :started_at

      # Before the boot.
      def start
        @started_at = Process.clock_gettime(Process::CLOCK_REALTIME)
        [Reads, RubyFiles, Tables, Variables].each(&:install)
      end

      def counts?(path) = !path.start_with?(*EXEMPT)

      # What has been used since the last call, but for the files in the `skipped` folders.
      def take(skipped = [])
        skipped = skipped.map { "#{_1}/" }.reject { Source::ROOT.start_with?(_1) }
        files = (Reads.take + RubyFiles.take).uniq.select { counts?(_1) && !_1.start_with?(*skipped) }
        Used.new(files: relative(files), variables: Variables.take, tables: Tables.take)
      end

      # For Ote's own look at files and tables.
      def aside(&) = Reads.aside { Tables.aside(&) }

      private

      def relative(paths) = paths.map { _1.delete_prefix(Source::ROOT) }.sort
    end
  end
end
