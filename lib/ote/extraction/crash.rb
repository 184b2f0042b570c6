# frozen_string_literal: true

module Ote
  class Extraction
    # An error that has ended a run.
    class Crash
      # Ruby raises these with no frame of its own.
      RUBYS_OWN = [NameError, TypeError, ArgumentError, FrozenError, NoMatchingPatternError, LocalJumpError,
                   SystemStackError].freeze

      def initialize(error)
        @error = error
      end

      def text = "#{@error.class}: #{Source.relative(@error.message.lines.first.to_s.scrub.strip).truncate(160)}"
      def place = Source.locate(@error.backtrace || [])
      def ours? = @error.backtrace.to_a.first.to_s.start_with?("#{Source::OTE}/")

      # Whether the application's own `raise` made it.
      def meant?
        frames = original.backtrace_locations.to_a
        !Source.native?(frames) && Source.observed?(frames.first.path) && RUBYS_OWN.none? { original.is_a?(_1) }
      end

      private

      def original = (@error.cause if defined?(ActionView) && @error.is_a?(ActionView::Template::Error)) || @error
    end
  end
end
