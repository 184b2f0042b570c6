# frozen_string_literal: true

require "json"

module Ote
  module Review
    # Two policies, with each view of either checked under the other. A policy is given as `{path:}`, for a file or a
    # Blockaid folder, or as `{path:, text:}`. docs/comparing.md lists the keys of a view.
    class Difference
      Side = Struct.new(:path, :views, :parameters, :constraints, :notes, keyword_init: true) do
        # Those that are not allowed, or not known to be.
        def differing = views.reject { |view| view[:verdict] == "allowed" }
      end

      attr_reader :ours, :theirs

      def initialize(project, ours, theirs)
        request = { ours:, theirs:, seconds: project.settings.compare_seconds }
        sides = JSON.parse(Native::Policy.compare(project.schema, JSON.generate(request)), symbolize_names: true)
        @ours, @theirs = sides.map { |side| Side.new(**side) }
      end

      def any? = ours.differing.any? || theirs.differing.any?
    end
  end
end
