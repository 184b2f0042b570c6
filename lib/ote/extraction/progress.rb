# frozen_string_literal: true

module Ote
  class Extraction
    # Shows how far each running handler has got.
    class Progress
      # One running handler.
      State = Struct.new(:name, :started_at, :runs, :open_branches) do
        def to_s
          rate = runs / [Progress.now - started_at, 0.001].max
          "#{name}: #{runs} runs, #{rate.round} a second, #{open_branches} open branches"
        end
      end

      # Not Time.now, which handlers see as a session parameter.
      def self.now = Process.clock_gettime(Process::CLOCK_MONOTONIC)

      def self.show(io, display = nil)
        display ||= if io.tty? && ENV["TERM"] != "dumb"
                      Terminal.new(io)
                    else
                      Lines.new(Console.holding? ? $stderr : io)
                    end
        yield new(display)
      ensure
        display&.clear
      end

      def initialize(display)
        @display = display
        @running = {}
      end

      def start(name)
        @running[name] = self.class::State.new(name, Progress.now)
        update(name, 0, 0)
      end

      def update(name, runs, open_branches)
        @running[name] = self.class::State.new(name, @running.fetch(name).started_at, runs, open_branches)
        @display.draw(@running.values)
      end

      def finish(result)
        @running.delete(result.name)
        line = "#{result.name}: #{result.status} after #{result.runs} #{result.runs == 1 ? "run" : "runs"}"
        @display.log(line) unless Console.holding?
        @display.draw(@running.values)
      end
    end
  end
end
