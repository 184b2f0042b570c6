# frozen_string_literal: true

require "digest"
require "erb"
require "json"

module Ote
  module Review
    class Formats
      # SARIF 2.1.0, for code scanning. Each section is a rule, and each view that is not allowed is a result.
      class Sarif < Document
        SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

        def to_s
          run = { tool: { driver: { name: "Ote", version: VERSION, rules: } }, invocations: [invocation], results: }
          "#{JSON.pretty_generate({ "$schema": SCHEMA, version: "2.1.0", runs: [run] })}\n"
        end

        private

        def rules = @listing.sections.map { rule(_1.id, shortDescription: _1.title, **Rules::TEXTS.fetch(_1.id)) }
        def rule(id, **texts) = { id:, **texts.transform_values { |text| message(text) } }
        def complete? = @listing.outcome != :incomplete

        def invocation
          { executionSuccessful: complete?,
            toolExecutionNotifications: @listing.notes.map { |note| { message: message(note) } } }
        end

        def results
          @listing.sections.flat_map do |section|
            seen = Hash.new(0)
            views = section.views.reject { |view| view[:verdict] == "allowed" }
            views.map { |view| result(section, view, seen[view[:id]] += 1) }
          end
        end

        def result(section, view, occurrence)
          { ruleId: section.id, level: view[:example] && !section.id.start_with?("no_longer") ? "error" : "warning",
            message: message(explanation(section, view)), **locations(view[:places]),
            partialFingerprints: fingerprints(:"view/v1", view[:id], occurrence) }
        end

        # GitHub reads only the line hash. It is made from the view and not from the line, since one line can read
        # several views, and an alert that was dismissed for a narrow view must not stay dismissed for a wider one.
        def fingerprints(kind, id, occurrence)
          { kind => id, primaryLocationLineHash: "#{Digest::SHA256.hexdigest(id)[0, 16]}:#{occurrence}" }
        end

        def explanation(section, view)
          ["#{section.title}: #{view[:table]}. #{view[:sentence]}",
           *Text.handlers(view, &:itself), view[:sql],
           *(view[:example] ? [Text.example(view), *view[:example][:lines]] : Text::UNKNOWN)].join("\n")
        end

        def locations(places)
          main, *related = places.map { |place| location(place) }
          { locations: [main], relatedLocations: related.uniq }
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
end
