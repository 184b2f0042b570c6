# frozen_string_literal: true

require_relative "../progress"

module Ote
  class Verification
    # Counts databases, where an extraction counts runs and open branches.
    class Progress < Ote::Progress
      # One running handler.
      class State < Ote::Progress::State
        def to_s = "#{name}: #{runs} databases"
      end

      def start(name) = update(name, 0, 0)

      def update(name, databases, _open_branches)
        @running[name] = State.new(name, nil, databases)
        @display.draw(@running.values)
      end
    end
  end
end
