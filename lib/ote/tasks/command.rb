# frozen_string_literal: true

module Ote
  module Tasks
    # The top of the process that Launcher starts: runs one task and turns its outcome into an exit code.
    # A task is the class of its name here. It is built from a Project, and its `call` returns a key of EXIT_CODES.
    module Command
      WATCHED = %w[ote:check ote:extract ote:job ote:merge].freeze
      EXIT_CODES = { ok: 0, finding: 1, mistake: 2, incomplete: 3 }.freeze

      class << self
        def run(task)
          $stdout.sync = true
          EXIT_CODES.fetch(perform(task))
        rescue SignalException => e
          stop("interrupted; the policy was left as it was.", 128 + e.signo)
        rescue StandardError, NoMemoryError => e
          message, outcome = explain(e)
          stop(message, EXIT_CODES[outcome])
        end

        private

        def explain(error)
          case error
          when SetupError then [error.message, :mistake]
          when Errno::ENOSPC, Errno::EDQUOT then ["the disk is full: #{Source.relative(error.message)}", :mistake]
          when *OutOfMemory::KINDS then [OutOfMemory::ADVICE, :incomplete]
          else ["internal error; please report it.\n#{error.full_message(highlight: false)}", :incomplete]
          end
        end

        def perform(task)
          PatchedRuby.confine
          return Doctor.new.call if task == "ote:doctor"

          kind = Tasks.const_get(task.delete_prefix("ote:").capitalize, false)
          kind.new(Project.new(watched: WATCHED.include?(task))).call
        ensure
          clean_up
        end

        # A second Ctrl-C would leave the scratch databases behind.
        def clean_up
          trap(:INT) { nil }
          Native::Signals.allow_clean_up if defined?(Native::Signals)
          FileUtils.rm_rf(Handler::Undeclared::Upload.dir) if defined?(Native)
          ScratchDatabase.drop
        rescue StandardError => e
          stop("the scratch databases are left for the next task to drop: #{e.message.lines.first.strip}", 0)
        end

        def stop(message, code)
          Console.complain(message)
          code
        end
      end
    end
  end
end
