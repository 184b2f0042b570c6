# frozen_string_literal: true

require_relative "../ote"
require_relative "patched_ruby"
require_relative "project"

module Ote
  # The top of the process that Launcher starts: runs one task and turns its outcome into an exit code.
  module Command
    # The file of each task's class. That is built from a Project, and its `call` returns a key of EXIT_CODES.
    TASKS = {
      "ote:accept" => "review/acceptance",
      "ote:check" => "check",
      "ote:compare" => "comparison",
      "ote:constraints" => "constraint_listing",
      "ote:doctor" => "doctor",
      "ote:explain" => "review/explanation",
      "ote:export" => "export",
      "ote:extract" => "extraction",
      "ote:findings" => "review/findings",
      "ote:job" => "pool/errand",
      "ote:merge" => "merging",
      "ote:prune" => "pruning",
      "ote:replay" => "review/replay",
      "ote:report" => "review/page",
      "ote:scaffold" => "scaffold",
      "ote:verify" => "verification"
    }.freeze
    WATCHED = %w[ote:check ote:extract ote:job ote:merge].freeze
    EXIT_CODES = { ok: 0, finding: 1, mistake: 2, incomplete: 3 }.freeze

    class << self
      def run(task)
        $stdout.sync = true
        EXIT_CODES.fetch(perform(task))
      rescue SetupError => e
        stop(e.message, EXIT_CODES[:mistake])
      rescue Errno::ENOSPC, Errno::EDQUOT => e
        stop("the disk is full: #{Source.relative(e.message)}", EXIT_CODES[:mistake])
      rescue SignalException => e
        stop("interrupted; the policy was left as it was.", 128 + e.signo)
      rescue StandardError => e
        stop("internal error; please report it.\n#{e.full_message(highlight: false)}", EXIT_CODES[:incomplete])
      end

      private

      def perform(task)
        PatchedRuby.confine
        kind = load_class(TASKS.fetch(task))
        (task == "ote:doctor" ? kind.new : kind.new(Project.new(watched: WATCHED.include?(task)))).call
      ensure
        clean_up
      end

      # Not with `camelize`, which the application can change.
      def load_class(file)
        require_relative file
        Ote.const_get(file.split("/").map { |part| part.split("_").map(&:capitalize).join }.join("::"))
      end

      # A second Ctrl-C would leave the scratch databases behind.
      def clean_up
        trap(:INT) { nil }
        ScratchDatabase.drop
      rescue StandardError => e
        stop("the scratch databases are left for the next task to drop: #{e.message.lines.first.strip}", 0)
      end

      # Not Kernel#warn, which `-W0` silences.
      def stop(message, code)
        $stderr.write("ote: #{message}\n")
        code
      end
    end
  end
end
