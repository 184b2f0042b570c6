# frozen_string_literal: true

require "English"
require_relative "watch"

module Ote
  class Executors
    # A child process that runs tasks in turn, and sends its messages up a pipe.
    class Fork
      # Those that have no result yet. The first is being worked on.
      attr_reader :tasks

      # The child ends as soon as the write end of `lifeline` is closed, as it is when the parent is killed.
      def initialize(tasks, lifeline, limits, progress)
        @tasks = tasks
        @progress = progress
        @reader, writer = IO.pipe.each(&:binmode)
        @pid = Process.fork { serve(writer, *lifeline) }
        writer.close
        @watch = Watch.new(@pid, limits)
        begin_task
      end

      def to_io = @reader
      def over? = @reader.closed?

      def read
        case (message = Marshal.load(@reader)) # rubocop:disable Security/MarshalLoad -- only our own child writes
        when Result then finish(message)
        when Unwritable then raise message
        else @progress.update(tasks.first.name, *message)
        end
      rescue EOFError, ArgumentError
        status = reap
        lose(status.signaled? ? "died (#{status.to_s[/SIG\w+/]})" : "called exit (#{status.exitstatus})") if tasks.any?
      end

      def watch
        fault = @watch.fault(tasks.first.trail) unless over? || tasks.empty?
        lose(fault) if fault && kill
      end

      # A child holds nothing that needs saving, and may be deep in the solver.
      def kill
        return if over?

        Process.kill(:KILL, @pid)
        reap
      end

      private

      def begin_task
        @watch.restart
        @progress.start(tasks.first.name) if tasks.any?
      end

      def finish(result)
        @progress.finish(tasks.shift.finish(result))
        begin_task
      end

      def lose(fault)
        result = tasks.first.lose(fault)
        @progress.finish(tasks.shift.result) if result
      end

      # Leaves by `exit!`, since the `at_exit` hooks are the parent's. Ctrl-C is the parent's to handle, too.
      def serve(writer, lifeline, parents_end)
        trap(:INT) { nil }
        [@reader, parents_end].each(&:close)
        Thread.new { lifeline.read.then { exit!(1) } }
        tasks.each { |task| task.run { |message| writer.write(Marshal.dump(message)) } }
        ScratchDatabase.drop
        exit!(0)
      ensure
        exit!($ERROR_INFO.try(:status) || 1)
      end

      def reap
        @reader.close
        Process.wait2(@pid).last
      end
    end
  end
end
