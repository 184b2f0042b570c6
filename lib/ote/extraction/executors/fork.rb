# frozen_string_literal: true

require "English"

module Ote
  class Extraction
    class Executors
      # A child process that runs one task, and sends its messages up a pipe.
      class Fork
        def initialize(task, shared)
          @task = task
          @shared = shared
          (@reader, upward), (downward, @writer) = Array.new(2) { IO.pipe.each(&:binmode) }
          @pid = Process.fork { serve(Line.new(upward, downward)) }
          [upward, downward].each(&:close)
          @watch = Watch.new(@pid, shared.limits).tap(&:restart)
          shared.progress.start(task.name)
        end

        def to_io = @reader
        def over? = @reader.closed?
        def busy? = !@idle
        def unfinished = @task.result ? [] : [@task]

        def read
          message = Line.read(@reader)
          return take(message) if message

          lose(describe(reap))
        end

        def watch
          @watch.restart if @idle
          fault = @watch.fault(@task.trail) unless over? || @task.result
          lose(fault) if fault && kill
        end

        # A child holds nothing that needs saving, and may be deep in the solver.
        def kill
          return if over?

          Process.kill(:KILL, @pid)
          reap
        end

        private

        def describe(status)
          return "died (#{status.to_s[/SIG\w+/]})" if status.signaled?

          status.exitstatus == Native::Signals::STARVED ? "ran out of memory" : "called exit (#{status.exitstatus})"
        end

        def take(message)
          case message
          when Array then @shared.progress.update(@task.name, *message)
          when Symbol then @idle = message == :idle
          when Result then @shared.progress.finish(@task.finish(message))
          when Unwritable then raise message
          else @shared.judge.accept(message) { |answer| reply(answer) }
          end
        end

        def reply(answer)
          Line.write(@writer, answer)
        rescue IOError, Errno::EPIPE
          nil
        end

        def lose(fault)
          @shared.progress.finish(@task.result) if !@task.result && @task.lose(fault)
        end

        # Leaves by `exit!`, since the `at_exit` hooks are the parent's. Ctrl-C is the parent's to handle, too.
        def serve(line)
          trap(:INT) { nil }
          follow_parent(*@shared.lifeline)
          @task.run(line)
          ScratchDatabase.drop
          exit!(0)
        ensure
          exit!($ERROR_INFO.try(:status) || 1)
        end

        def follow_parent(lifeline, parents_end)
          [@reader, @writer, parents_end].each(&:close)
          Thread.new { lifeline.read.then { exit!(1) } }
        end

        def reap
          [@reader, @writer].each(&:close)
          Process.wait2(@pid).last
        end
      end
    end
  end
end
