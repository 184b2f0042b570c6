# frozen_string_literal: true

module Ote
  # Watches what the process uses: first while the application boots, and then, in an executor, for one handler.
  module Dependencies
    # `files` were read, or ran. They count whole, unless `calls` has the lines at which their methods began to run.
    # Those `sought` count by being there. All are relative to the root where they are under it.
    Used = Struct.new(:files, :calls, :sought, :variables, :tables, keyword_init: true)

    # Gems and Ruby count by their versions. The rest never holds what a handler's queries depend on.
    EXEMPT = [*Source::FOREIGN, *RbConfig::CONFIG.values_at("rubylibprefix", "rubyarchprefix").map { "#{_1}/" },
              "#{Source::OTE}.rb", "/dev/", "/proc/", "/sys/",
              *%w[log/ tmp/cache/ tmp/development_secret.txt tmp/local_secret.txt].map { Source::ROOT + _1 }].freeze

    class << self
      attr_reader :started_at

      # Before the boot.
      def start
        @started_at = Process.clock_gettime(Process::CLOCK_REALTIME)
        [Presence, Reads, RubyFiles, Tables, Variables].each(&:install)
      end

      def counts?(path) = !path.start_with?(*EXEMPT)

      # Leaves out the files in these folders, which tasks write to.
      def skip(folders) = @skipped = folders.map { "#{_1}/" }.reject { Source::ROOT.start_with?(_1) }

      # What has been used since the last call, of these tables among other things.
      def take(tables)
        Used.new(**code, sought: names(Presence.take), variables: Variables.take, tables: Tables.take(tables))
      end

      # For Ote's own look at files and tables.
      def aside(&) = Reads.aside { Tables.aside(&) }

      private

      def code
        loaded, calls = RubyFiles.take
        whole = names(Reads.take + loaded)
        partly = names(calls.keys) - whole
        { files: (whole + partly).sort, calls: partly.index_with { calls.fetch(Source::ROOT + _1) } }
      end

      def names(paths)
        paths.uniq.select { counts?(_1) && !_1.start_with?(*@skipped) }.map { _1.delete_prefix(Source::ROOT) }.sort
      end
    end
  end
end
