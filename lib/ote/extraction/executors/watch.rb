# frozen_string_literal: true

module Ote
  class Extraction
    class Executors
      # Tells from outside whether an executor has hung or has outgrown its memory.
      class Watch
        Limits = Struct.new(:run_seconds, :megabytes, :patience)
        INTERVAL = 0.1

        def initialize(pid, limits)
          @pid = pid
          @limits = limits
        end

        def restart
          @started_at = @looked_at = @moved_at = Progress.now
        end

        # What is wrong, if anything.
        def fault(trail)
          return if Progress.now - @looked_at < INTERVAL

          @looked_at = Progress.now
          return "outgrew max_memory (#{@limits.megabytes} MB)" if megabytes > @limits.megabytes
          return "hung for longer than run_seconds (#{format("%g", @limits.run_seconds)})" if hung?(trail)

          "was still at work long after max_seconds" if @limits.patience && @looked_at - @started_at > @limits.patience
        end

        private

        def hung?(trail)
          run = Native::Trail.run(trail)
          @moved_at = @looked_at unless run && run == @run
          @run = run
          @looked_at - @moved_at > @limits.run_seconds
        end

        def megabytes
          status = "/proc/#{@pid}/status"
          (File.exist?("/proc/self") ? File.read(status)[/^VmRSS:\s*(\d+)/, 1] : `ps -o rss= -p #{@pid}`).to_i / 1024
        end
      end
    end
  end
end
