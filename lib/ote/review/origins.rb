# frozen_string_literal: true

module Ote
  module Review
    # Where the views of a fresh extraction come from.
    class Origins
      # `evidence` has the handlers and places of each view, by its id.
      def initialize(project, broadening, evidence)
        @handlers = project.handlers
        @broadening = broadening
        @evidence = evidence
      end

      # In the merged policy, a view also lists the handlers whose narrower views it made redundant. They may not have
      # changed at all, so they are set apart.
      def trace(view)
        handlers = @evidence.dig(view[:id].to_sym, :handlers) || view[:handlers]
        view.merge(handlers:, covers: view[:handlers] - handlers, places: places(view))
      end

      # For a view that lists only the handlers which have gained it.
      def locate(view) = view.merge(places: places(view))

      private

      # Never empty.
      def places(view)
        return [Listing::Place.new(Output::BROAD, @broadening.line_of(view[:id]) || 1)] if view[:broad]

        found = @evidence.dig(view[:id].to_sym, :places)&.map { Listing::Place.new(*_1.values_at(:path, :line, :role)) }
        found.presence || [handler_place(view)]
      end

      def handler_place(view)
        handler = @handlers.find { |candidate| view[:handlers].include?(candidate.name) } || @handlers.first
        path, _, line = handler.location.rpartition(":")
        Listing::Place.new(path, line.to_i)
      end
    end
  end
end
