# frozen_string_literal: true

module Ote
  module Verification
    # Counts databases, where an extraction counts runs and open branches.
    class Progress < Extraction::Progress
      # One running handler.
      class State < Extraction::Progress::State
        def to_s = "#{name}: #{runs} databases"
      end
    end
  end
end
