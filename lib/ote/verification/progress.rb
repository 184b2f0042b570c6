# frozen_string_literal: true

module Ote
  module Verification
    # Counts databases, where an extraction counts runs and open branches.
    class Progress < Extraction::Progress
      # One running handler.
      class State < Extraction::Progress::State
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
