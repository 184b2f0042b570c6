# frozen_string_literal: true

require_relative "../progress"
require_relative "../result"
require_relative "../scratch_database"

module Ote
  class Executors
    # The work on one handler. Whatever goes wrong in it fails that handler alone.
    class Task
      TICK_SECONDS = 0.1

      attr_accessor :result

      def initialize(handler, work)
        @handler = handler
        @work = work
      end

      def name = @handler.name

      # Yields [runs, open branches] now and then, and last the Result.
      def run(&report)
        report.call(attempt(throttle(report)))
      end

      private

      def attempt(tick)
        ScratchDatabase.reset
        @work.call(@handler, tick)
      rescue StandardError, ScriptError, SystemExit, SystemStackError => e
        Result.failed(name, "#{@handler.location}: #{e.is_a?(Error) ? e.message : Source.explain(e)}")
      end

      def throttle(report)
        due = 0
        lambda do |*counts|
          next if Progress.now < due

          due = Progress.now + TICK_SECONDS
          report.call(counts)
        end
      end
    end
  end
end
