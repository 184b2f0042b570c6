# frozen_string_literal: true

require "json"

module Ote
  class Extraction
    # The pruned union of the handlers' policies. The last one is kept, since most changes leave every policy as it was.
    class Union
      FILE = "union.json"
      FORMAT = 1

      def initialize(project, policies)
        @project = project
        @settings = project.settings
        @policies = policies
        @dir = Checkpoints.dir(@settings)
      end

      def text = (kept unless @settings.force) || prune

      private

      def seal(text)
        versions = Project::Fingerprint::Versions.then { [_1.portable(@settings), _1.local] }
        Project::Fingerprint::Digests.of([text, @policies, @project.declaration, *versions])
      end

      def kept
        stored = JSON.parse(File.read(File.join(@dir, FILE), encoding: Encoding::UTF_8))
        stored["text"] if stored["format"] == FORMAT && stored["seal"] == seal(stored["text"])
      rescue JSON::ParserError, SystemCallError, TypeError, NoMethodError
        nil
      end

      def prune
        text = Native::Policy.merge(@project.schema, @policies, @settings.prune_seconds)
        text.tap { Output.new(@dir).write_files(FILE => JSON.generate({ format: FORMAT, seal: seal(text), text: })) }
      end
    end
  end
end
