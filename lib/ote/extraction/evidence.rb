# frozen_string_literal: true

require "fileutils"
require "json"

module Ote
  class Extraction
    # One handler's file under tmp/ote/evidence. Make it before the exploration, so that it sees every run's branches.
    class Evidence
      MERGED = "policy.sql"

      class << self
        def dir(settings) = File.join(settings.output_dir, "evidence")

        def path(handler, settings) = File.join(dir(settings), "#{handler.slug}.json.gz")
        def transcripts(handler, settings) = File.join(settings.output_dir, "transcripts", "#{handler.slug}.json.gz")

        # The policy that was merged from all of this evidence, if one was.
        def merged(settings) = File.join(dir(settings), MERGED).then { |path| path if File.exist?(path) }

        def keep_merged(text, results, settings)
          Output.new(dir(settings)).write_files(MERGED => text) if results.all?(&:complete?) && !settings.handler_filter
        end

        # For a block that rewrites db/policy.sql without exploring.
        def following_policy(settings)
          same = merged(settings)&.then { File.file?(Output::POLICY) && FileUtils.identical?(_1, Output::POLICY) }
          yield
          Output.new(dir(settings)).write_files(MERGED => File.binread(Output::POLICY)) if same
        end

        # After an edit that the handler does not run.
        def follow(handler, project, moves)
          Native::Evidence.follow(project.schema, path(handler, project.settings), Source::ROOT, moves.shifts.to_json)
        end

        # Before an exploration, removes the merged policy and the files of handlers that are gone.
        def prepare(handlers, settings)
          return FileUtils.rm_f([*merged(settings)]) if settings.handler_filter

          present = Dir.glob("*", base: dir(settings)).map { |name| File.join(dir(settings), name) }
          FileUtils.rm_f(present - handlers.map { |handler| path(handler, settings) })
        end
      end

      # Older evidence must not pass for that of an exploration that fails.
      def initialize(handler, settings)
        @handler = handler
        @transcripts = Evidence.transcripts(handler, settings)
        @path = Evidence.path(handler, settings)
        @replayer = Replayer.new(handler)
        Native::Branches.reset
        FileUtils.rm_f(@path)
      end

      # `views` is JSON, as the exploration gave it. `deadly` is as for Exploration. The `suspects` are crashes in
      # Ote's own code, each as its error and its place. Returns those that no plain run has, in words.
      def gather(schema, result, views, deadly:, suspects:)
        subject = { handler: @handler.name, complete: result.complete?, signed_in: result.signed_in == true,
                    root: Source::ROOT, transcripts: @transcripts, suspects: }
        Native::Evidence.gather(schema, JSON.generate(subject), views, @replayer, @path, deadly)
      end
    end
  end
end
