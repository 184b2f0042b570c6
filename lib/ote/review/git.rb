# frozen_string_literal: true

require "open3"

module Ote
  module Review
    # Reads the application's history. Each answer is nil if Git is missing, or does not have it.
    module Git
      class << self
        def show(commit, path) = run("show", "#{commit}:./#{path}")
        def last_commit(paths) = run("log", "-1", "--no-show-signature", "--format=%H", "--", *paths)&.strip.presence

        # The files that differ from the commit, from the application's root.
        def changed(commit)
          Console.utf8(run("diff", "-z", "--name-only", "--no-renames", "--relative", commit, "--").to_s).split("\0")
        end

        private

        def run(*words)
          text, _, status = Open3.capture3("git", *words, binmode: true, chdir: Source::ROOT)
          text if status.success?
        rescue SystemCallError
          nil
        end
      end
    end
  end
end
