# frozen_string_literal: true

require "active_support/time"

module Ote
  # Makes every reading of the clock the session parameter :Now. Not Active Support's `travel_to`, which a spec's own
  # hooks may undo.
  module Clock
    # For Time.
    module Now
      def now(**options) = Clock.now&.then { |now| options[:in] ? now.getlocal(options[:in]) : now.localtime } || super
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
      # The block gives a new Time at each call, or nil for the real clock.
      def follow(&source)
        @source = source
        Time.singleton_class.prepend(Now)
        Date.singleton_class.prepend(Today)
        DateTime.singleton_class.prepend(DateTimeNow)
        ActiveSupport::TimeZone.prepend(Zone)
      end

      # Follows `time` for the length of the block.
      def stopped_at(time)
        source = @source
        follow { time&.dup }
        yield
      ensure
        @source = source
      end

      def now = @source&.call
    end
  end
end
