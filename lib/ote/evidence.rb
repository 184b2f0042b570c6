# frozen_string_literal: true

require "fileutils"
require "json"
require_relative "replayer"

module Ote
  # One handler's file under tmp/ote/evidence. Make it before the exploration, so that it sees every run's branches.
  class Evidence
    class << self
      def dir(settings) = File.join(settings.output_dir, "evidence")

      def path(handler, settings) = File.join(dir(settings), "#{handler.slug}.json.gz")

      # Removes the files of handlers that are gone.
      def keep_only(handlers, settings)
        present = Dir.glob("*", base: dir(settings)).map { |name| File.join(dir(settings), name) }
        FileUtils.rm_f(present - handlers.map { |handler| path(handler, settings) })
      end
    end

    # Older evidence must not pass for that of an exploration that fails.
    def initialize(handler, settings)
      @handler = handler
      @path = Evidence.path(handler, settings)
      @replayer = Replayer.new(handler)
      FileUtils.rm_f(@path)
    end

    # `views` is JSON, as the exploration gave it.
    def gather(schema, result, transcripts, views)
      subject = { handler: @handler.name, complete: result.complete?, root: Source::ROOT, transcripts: }
      Native::Evidence.gather(schema, JSON.generate(subject), views, @replayer, @path)
    end
  end
end
