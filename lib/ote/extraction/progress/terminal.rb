# frozen_string_literal: true

require "io/console"

module Ote
  class Extraction
    class Progress
      # Progress for a terminal: a line for each running handler, redrawn in place.
      class Terminal
        def initialize(io)
          @io = io
          @height = 0
        end

        # Lines that wrapped or scrolled away could not be erased.
        def draw(states)
          rows, columns = @io.winsize.zip([24, 80]).map { |size, default| size.positive? ? size : default }
          lines = states.first(rows - 1).map { |state| "#{Console.plain(state.to_s)[0, columns - 1]}\n" }
          replace(lines.join, lines.size)
        end

        def log(line) = replace("#{Console.plain(line)}\n", 0)

        def clear = replace("", 0)

        private

        def replace(text, height)
          @io.write(@height.zero? ? text : "\r\e[#{@height}A\e[J#{text}")
          @height = height
        end
      end
    end
  end
end
