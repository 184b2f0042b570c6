# frozen_string_literal: true

module Ote
  class Executors
    # A child process that runs one task and sends its messages up a pipe.
    class Fork
      attr_reader :task

      def initialize(task)
        @task = task
        @reader, writer = IO.pipe.each(&:binmode)
        @pid = Process.fork { serve(writer) }
        writer.close
      end

      def to_io = @reader

      # The next message. A child that dies gives a failed Result.
      def read
        message = Marshal.load(@reader) # rubocop:disable Security/MarshalLoad -- only our own child writes to the pipe
        reap if message.is_a?(Result)
        message
      rescue EOFError, ArgumentError
        Result.failed(task.name, "its executor died (#{reap.to_s.sub(/\Apid \d+ /, "")}).")
      end

      # A child holds nothing that needs saving, and may be deep in the solver.
      def kill
        return if @reader.closed?

        Process.kill(:KILL, @pid)
        reap
      end

      private

      # Leaves by `exit!`, since the `at_exit` hooks are the parent's. Ctrl-C is the parent's to handle, too.
      def serve(writer)
        trap(:INT) { nil }
        @reader.close
        task.run { |message| writer.write(Marshal.dump(message)) }
        exit!(0)
      ensure
        exit!(1)
      end

      def reap
        @reader.close
        Process.wait2(@pid).last
      end
    end
  end
end
