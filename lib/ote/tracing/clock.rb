# frozen_string_literal: true

module Ote
  module Tracing
    # Makes every reading of the clock the session parameter :Now.
    module Clock
      # For Time.
      module Now
        def now(**options)
          Clock.now&.then do |now|
            options[:in] ? now.getlocal(options[:in]) : now.localtime
          end || super
        end
      end

      # For Date and DateTime.
      module Today
        def today(*) = Clock.now&.localtime&.to_date || super
      end

      # For DateTime.
      module DateTimeNow
        def now(*) = Clock.now&.localtime&.to_datetime || super
      end

      # For a time zone, which otherwise asks TZInfo.
      module Zone
        def today = Clock.now&.in_time_zone(self)&.to_date || super
      end

      class << self
        def install
          Time.singleton_class.prepend(Now)
          Date.singleton_class.prepend(Today)
          DateTime.singleton_class.prepend(DateTimeNow)
          ActiveSupport::TimeZone.prepend(Zone)
        end

        # Nil between runs.
        def now = Tracing.run&.parameters&.now
      end
    end
  end
end
