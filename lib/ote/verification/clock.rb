# frozen_string_literal: true

require "date"

module Ote
  class Verification
    # Stops the clock at :Now during a run. Not Active Support's `travel_to`, which a spec's own hooks may undo.
    module Clock
      # For Time.
      module Now
        def now(**options) = Clock.now&.getlocal(*options[:in]) || super
      end

      # For Date and DateTime.
      module Today
        def today(*) = Clock.now&.getlocal&.to_date || super
      end

      # For DateTime.
      module DateTimeNow
        def now(*) = Clock.now&.getlocal&.to_datetime || super
      end

      class << self
        # Nil between runs.
        attr_accessor :now

        def install
          Time.singleton_class.prepend(Now)
          Date.singleton_class.prepend(Today)
          DateTime.singleton_class.prepend(DateTimeNow)
        end
      end
    end
  end
end
