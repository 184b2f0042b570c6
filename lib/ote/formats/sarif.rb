# frozen_string_literal: true

require "erb"
require "json"
require_relative "../version"
require_relative "text"

module Ote
  class Formats
    # SARIF 2.1.0, for code scanning. Each section is a rule, and each view that is not allowed is a result.
    class Sarif
      def initialize(listing)
        @listing = listing
      end

      def to_s
        rules = @listing.sections.map { |section| { id: section.id, shortDescription: message(section.title) } }
        run = { tool: { driver: { name: "Ote", version: VERSION, rules: } }, invocations: [invocation], results: }
        "#{JSON.pretty_generate({ version: "2.1.0", runs: [run] })}\n"
      end

      private

      def invocation
        { executionSuccessful: @listing.outcome != :incomplete,
          toolExecutionNotifications: @listing.notes.map { |note| { message: message(note) } } }
      end

      def results
        @listing.sections.flat_map do |section|
          section.views.reject { |view| view[:verdict] == "allowed" }.map { |view| result(section, view) }
        end
      end

      def result(section, view)
        main, *related = view[:places].map { |place| location(place) }
        { ruleId: section.id, level: view[:example] && section.id != :no_longer_read ? "error" : "warning",
          message: message(explanation(section, view)), locations: [main], relatedLocations: related.uniq,
          partialFingerprints: { "view/v1" => view[:id] } }
      end

      def explanation(section, view)
        ["#{section.title}: #{view[:table]}. #{view[:sentence]}",
         *Text.handlers(view, &:itself), view[:sql],
         *(view[:example] ? [Text::EXAMPLE, *view[:example][:lines]] : Text::UNKNOWN)].join("\n")
      end

      def location(place)
        uri = place.path.split("/").map { |part| ERB::Util.url_encode(part) }.join("/")
        { physicalLocation: { artifactLocation: { uri: }, region: { startLine: place.line } },
          message: (message(place.role) if place.role) }.compact
      end

      # In SARIF, brackets make a link and braces a placeholder.
      def message(text) = { text: text.gsub(/[\\\[\]]/) { |mark| "\\#{mark}" }.gsub(/[{}]/) { |brace| brace * 2 } }
    end
  end
end
