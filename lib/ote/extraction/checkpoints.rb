# frozen_string_literal: true

require "digest"
require "json"

module Ote
  class Extraction
    # The results of earlier explorations, each with what it depended on. One serves until a change touches it.
    class Checkpoints
      FORMAT = 5
      # The common digests of the last extraction. They only serve to say what has changed.
      COMMON = "common.json"

      # What has touched the handlers that were not found.
      attr_reader :changes

      def self.dir(settings) = File.join(settings.output_dir, "checkpoints")
      def self.path(handler, settings) = File.join(dir(settings), "#{handler.slug}.json")

      # The application's files that the handler has used, if it was explored to its end.
      def self.files(handler, settings)
        JSON.parse(File.read(path(handler, settings), encoding: Encoding::UTF_8)).dig("used", "files").to_a
      rescue JSON::ParserError, SystemCallError
        []
      end

      def initialize(project, judge)
        @project = project
        @settings = project.settings
        @fingerprint = project.fingerprint
        @judge = judge
        @output = Output.new(@dir = Checkpoints.dir(@settings))
        @common = digest(@fingerprint.common)
        @changes = []
      end

      # The handler's result, if nothing that it depended on has changed.
      def find(handler)
        stored = read(Checkpoints.path(handler, @settings))
        return unless stored && stored.fetch("format") == FORMAT
        return note(common_change) unless stored.fetch("common") == @common

        note(change(handler, stored)) { follow(handler, stored) }
      rescue JSON::ParserError, KeyError, TypeError, NoMethodError, ArgumentError, SystemCallError
        note("#{Source.relative(Checkpoints.path(handler, @settings))} (damaged)")
      end

      # Before the handlers are explored.
      def forget(handlers)
        FileUtils.rm_rf(handlers.map { Checkpoints.path(_1, @settings) })
        @output.write_files(COMMON => JSON.generate(@fingerprint.common))
      end

      # In the executor. `verdicts` is as Judge::Counsel#heeded gives it.
      def save(handler, result, verdicts)
        used = Dependencies.take(Schema::Catalog.tables)
        write(handler, result, used, verdicts) if result.complete?
      end

      private

      def write(handler, result, used, verdicts)
        layouts = @fingerprint.layouts(used)
        stored = { "used" => used.to_h, "parts" => parts(handler, used, layouts), "verdicts" => verdicts,
                   "layouts" => layouts, "texts" => @fingerprint.texts(used), "result" => result.dump,
                   "unsteady" => @fingerprint.unsteady(used) }
        stored = { "format" => FORMAT, "common" => @common, "seal" => seal(handler, stored), **stored }
        @output.write_files("#{handler.slug}.json" => JSON.generate(stored))
      rescue JSON::GeneratorError
        nil
      end

      # The result, with its warnings and its evidence at the lines that the code has now.
      def follow(handler, stored)
        result = Result.parse(stored["result"])
        used = used(stored)
        return result if stored["texts"] == @fingerprint.texts(used)

        move(handler, result, used, Moves.new(stored["layouts"], @fingerprint.layouts(used)))
        result.tap { write(handler, _1, used, stored["verdicts"]) }
      end

      def move(handler, result, used, moves)
        Evidence.follow(handler, @project, moves)
        used.calls = moves.calls(used.calls)
        result.warnings.map! { moves.text(_1) }
      end

      def used(stored) = Dependencies::Used.new(**stored["used"].symbolize_keys)
      def read(path) = (JSON.parse(File.read(path, encoding: Encoding::UTF_8)) if File.exist?(path))
      def digest(data) = Digest::SHA256.hexdigest(JSON.generate(data))

      def note(change)
        return yield unless change

        @changes |= Array(change)
        nil
      end

      def change(handler, stored)
        return "the files kept for #{handler.name}" if stored["seal"] != seal(handler, stored)
        return "#{stored["unsteady"]}, during the last extraction" if stored["unsteady"]
        return Judge::Verdicts::PATH unless @judge.stands?(stored["verdicts"])

        Project::Fingerprint.differing(stored["parts"], parts(handler, used(stored), stored["layouts"])).presence
      end

      def common_change
        @common_change ||=
          Project::Fingerprint.difference(read(File.join(@dir, COMMON)).to_h, @fingerprint.common) || "the code"
      rescue JSON::ParserError, TypeError, NoMethodError
        "the code"
      end

      def parts(handler, used, layouts)
        misses = Dir.glob("*", base: handler.misses_dir).map { File.join(handler.misses_dir, _1) }
        { **@fingerprint.of(used, layouts), "the saved misses" => of_files(misses) }
      end

      def seal(handler, stored)
        evidence = of_files([Evidence.path(handler, @settings), Evidence.transcripts(handler, @settings)])
        digest([*stored.values_at("used", "parts", "verdicts", "layouts", "texts", "result", "unsteady"), evidence])
      end

      def of_files(paths) = digest(paths.map { |path| File.file?(path) && Digest::SHA256.file(path).hexdigest })
    end
  end
end
