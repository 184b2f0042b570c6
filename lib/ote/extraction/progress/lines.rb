# frozen_string_literal: true

module Ote
  class Extraction
    class Progress
      # Progress for a pipe or a log: plain lines, and few of them.
      class Lines
        INTERVAL = 10

        def initialize(io)
          @io = io
          @drawn_at = Progress.now
        end

        def draw(states)
          return if Progress.now - @drawn_at < INTERVAL

          @drawn_at = Progress.now
          states.each { |state| log(state.to_s) }
        end

        def log(line) = @io.puts(Console.plain(line))

        def clear = nil
      end
    end
  end
end
