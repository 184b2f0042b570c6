# frozen_string_literal: true

module Ote
  module Review
    class Formats
      # Words one cause of a change. Each block writes a piece of the application's own text.
      class Cause
        MOST_HANDLERS = 8

        # Sentences, in which code is between backticks.
        attr_reader :effects

        def initialize(effects:, edit:, **rest)
          @effects = effects
          @edit = edit
          @rest = rest
        end

        def heading
          place = yield(@rest.values_at(:path, :line).join(":"))
          return "A change in what happens at #{place}" unless @edit

          @edit[:sure] ? "The edit at #{place}" : "Probably the edit at #{place}"
        end

        def diff = { was: "-", is: "+" }.filter_map { |key, sign| "#{sign} #{@edit[key]}" if @edit&.[](key).present? }

        def facts(&)
          conditions = %i[lost gained].filter_map do |key|
            "Condition #{key}: #{@rest[key].map(&).join(", or ")}" if @rest[key].any?
          end
          [*conditions, *handlers(@rest[:handlers], &)]
        end

        private

        def handlers(names, &)
          more = " and #{names.size - MOST_HANDLERS} more" if names.size > MOST_HANDLERS
          "Handlers: #{names.first(MOST_HANDLERS).map(&).join(", ")}#{more}" if names.any?
        end
      end
    end
  end
end
