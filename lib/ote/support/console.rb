# frozen_string_literal: true

module Ote
  # All that a task prints. Names, notes, errors and policies come from elsewhere, and must not drive the terminal.
  module Console
    # The controls but for tab and newline, and the marks that change the direction of text.
    CODES = /[\u0000-\u0008\u000b-\u001f\u007f-\u009f\u202a-\u202e\u2066-\u2069]/

    class << self
      # A copy whose bytes are read as UTF-8, whatever the locale.
      def utf8(text) = String.new(text, encoding: Encoding::UTF_8).scrub

      # A code is spelt as in JSON, so a JSON document keeps its meaning.
      def plain(text) = utf8(text).gsub("\r\n", "\n").gsub(CODES) { format("\\u%04x", _1.ord) }

      def puts(*texts) = holding? ? @held.concat(texts.flatten) : $stdout.puts(*texts.flatten.map { plain(_1.to_s) })

      # Adds to `held` what the block would print. If the block fails, that is printed after all.
      def holding(held)
        @held = held
        @holder = Process.pid
        yield.tap { @held = nil }
      ensure
        @holder = nil
        puts(held) if @held&.any?
      end

      def holding? = @holder == Process.pid

      # Not Kernel#warn, which `-W0` silences.
      def complain(message) = $stderr.write("ote: #{plain(message)}\n")
    end
  end
end
