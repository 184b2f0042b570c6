# frozen_string_literal: true

require "digest"
require "json"
require "zlib"

module Ote
  module Review
    # The code that has changed since a policy was extracted. The extraction keeps a copy of it, and Git has another.
    class Edits
      CODE = /\.(rb|erb|haml|slim|builder|jbuilder)\z/
      # Initializers may hold secrets.
      APART = %r{\A(config/(initializers|environments)|db|vendor)/}
      KEPT = "sources.json.gz"
      NONE = { files: {}, used: {} }.freeze

      # `policy` is the path of the read policy, with the others beside it.
      def initialize(project, policy = Output::POLICY)
        @project = project
        @dir = project.settings.output_dir
        @policy = policy
      end

      # Call it once the policies are written.
      def keep
        kept = { policy: digest, files: names.index_with { read(_1) } }
        Output.new(@dir).write_files(KEPT => Zlib.gzip(JSON.generate(kept), level: Zlib::BEST_SPEED))
      end

      def to_h
        files = (from_copy || from_git).to_h { |name, was| [name, [was, read(name)]] }
        used = @project.handlers.to_h { [_1.name, Extraction::Checkpoints.files(_1, @project.settings)] }
        { files: files.reject { |_, (was, is)| was == is }, used: }
      end

      private

      def names = Project::Fingerprint::Tree.new([@dir]).listed.grep(CODE).grep_v(APART)
      def read(name) = Console.utf8(Project::Fingerprint::Digests.read(name).to_s)
      def digest = Digest::SHA256.hexdigest(Effect::ALL.map { read(_1.path(@policy)) }.join)

      def from_copy
        kept = JSON.parse(Console.utf8(Zlib.gunzip(File.binread(File.join(@dir, KEPT)))))
        names.index_with("").merge(kept["files"]) if kept["policy"] == digest
      rescue SystemCallError, Zlib::Error, JSON::ParserError
        nil
      end

      def from_git
        commit = Git.last_commit(Effect::ALL.map(&:path)) or return {}
        (Git.changed(commit) & names).index_with { Console.utf8(Git.show(commit, _1).to_s) }
      end
    end
  end
end
