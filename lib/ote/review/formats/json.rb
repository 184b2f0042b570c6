# frozen_string_literal: true

require "json"

module Ote
  module Review
    class Formats
      # For programs.
      class Json < Document
        FORMAT = 1

        def to_s
          sections = @listing.sections.to_h { |section| [section.id, section.views.map { |view| entry(view) }] }
          "#{JSON.pretty_generate({ format: FORMAT, **@listing.to_h.except(:sections).compact, **sections })}\n"
        end

        private

        def entry(view) = view.except(:line).merge(places: view[:places].map(&:to_h))
      end
    end
  end
end
