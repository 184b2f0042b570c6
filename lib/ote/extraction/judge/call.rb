# frozen_string_literal: true

require "tempfile"

module Ote
  class Extraction
    class Judge
      # One run of the agent's program. It reads and writes files, so that no pipe can fill up and nothing has to wait.
      class Call
        ANSWER = /\A[^[:alnum:]]*(?:verdict[^[:alnum:]]*)?(irrelevant|relevant|unsure)\b(?![?'])[^[:alnum:]`"(]*(.*)/im
        LONGEST = 2_000
        # The shell's status for a command that it cannot find, or cannot run.
        NOT_FOUND = [126, 127].freeze

        # Once it is over: the verdict and its reason, or else what went wrong.
        attr_reader :answer, :problem

        def initialize(command, prompt, seconds)
          @seconds = seconds
          @deadline = Progress.now + seconds
          input, @output, @errors = @files = Array.new(3) { Tempfile.create("ote").tap { File.unlink(_1.path) } }
          input.write(prompt).then { input.rewind }
          @pid = Process.spawn(environment, *command, in: input, out: @output, err: @errors, chdir: Source::ROOT,
                                                      pgroup: true, unsetenv_others: true)
        rescue SystemCallError => e
          @missing = true
          finish("cannot be run (#{e.message})")
        end

        def missing? = @missing || false

        def over?
          return true unless @pid

          status = Process.wait2(@pid, Process::WNOHANG)&.last
          status ? read(status) : (kill if Progress.now > @deadline)
          @pid.nil?
        end

        def kill
          return unless @pid

          Process.kill(:KILL, -@pid)
          Process.wait(@pid)
          finish("gave no answer in #{format("%g", @seconds)} seconds")
        end

        private

        # Without the application's bundle, which a judge that is written in Ruby would not expect.
        def environment = ENV.to_h.reject { |name, _| name.match?(/\A(BUNDLER?_|RUBYOPT\z|RUBYLIB\z)/) }

        def read(status)
          @missing = NOT_FOUND.include?(status.exitstatus)
          status.success? ? read_answer : finish("failed (#{last_error || status})")
        end

        def last_error = text(@errors).lines.last&.strip&.truncate(200)

        def read_answer
          verdict, reason = text(@output).match(ANSWER)&.captures
          @answer = verdict && [verdict.downcase, reason.strip.truncate(LONGEST)]
          finish(("gave no verdict, but #{text(@output).squish.truncate(80).inspect}" unless verdict))
        end

        def text(file) = Console.utf8(file.tap(&:rewind).read(100 * LONGEST).to_s).strip

        def finish(problem)
          @problem = problem
          @pid = nil
          @files&.each(&:close)
        end
      end
    end
  end
end
