# frozen_string_literal: true

require "io/wait"

module Ote
  class Extraction
    class Executors
      # An executor's end of the pipes to and from its parent.
      class Line
        TICK_SECONDS = 0.1

        # Messages carry their length, so that a reader takes one whole and nothing of the next.
        def self.write(pipe, message) = Marshal.dump(message).then { pipe.write([_1.bytesize].pack("N"), _1) }

        # Nil once the other end is gone.
        def self.read(pipe)
          length = pipe.read(4)&.unpack1("N") or return
          bytes = pipe.read(length)
          Marshal.load(bytes) if bytes&.bytesize == length # rubocop:disable Security/MarshalLoad -- our own fork's
        end

        def initialize(upward, downward)
          @upward = upward
          @downward = downward
          @due = 0
        end

        def post(message) = Line.write(@upward, message).positive?

        # Passes on the runs and open branches so far, now and then.
        def tick(runs, open_branches)
          return if Progress.now < @due

          @due = Progress.now + TICK_SECONDS
          post([runs, open_branches])
        end

        # What the parent has sent. While this waits for something, the parent may give the core to another executor.
        def answers(wait:)
          post(:idle) && @downward.wait_readable && post(:busy) if wait && !@downward.wait_readable(0)
          answers = []
          answers << (Line.read(@downward) || exit!(1)) while @downward.wait_readable(0)
          answers
        end
      end
    end
  end
end
