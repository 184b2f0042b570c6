# frozen_string_literal: true

module Ote
  class Extraction
    # Where lines have moved to, when only methods that a handler does not run have been edited.
    class Moves
      # Each is as Fingerprint#layouts gives it, and they have the same methods.
      def initialize(before, after)
        @ends = before.to_h { |name, layout| [name, layout.map(&:last).zip(after.fetch(name).map(&:last))] }
      end

      # For each file, how far the lines after each method have moved.
      def shifts = @ends.transform_values { |ends| ends.map { |before, after| [before, after - before] } }

      def calls(calls) = calls.to_h { |name, lines| [name, lines.map { line(name, _1) }] }

      # The same text, with each `file:line` where it is now.
      def text(text)
        text.gsub(%r{(?<![\w/])(#{Regexp.union(@ends.keys)}):(\d+)}) do
          name, number = Regexp.last_match.captures
          "#{name}:#{line(name, number.to_i)}"
        end
      end

      private

      def line(name, line) = line + (shifts[name].reverse_each.find { |last, _| last < line }&.last || 0)
    end
  end
end
