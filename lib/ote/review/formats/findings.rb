# frozen_string_literal: true

require "json"

module Ote
  module Review
    class Formats
      # The documents of `rake ote:findings`. docs/reviewing.md lists the keys of a finding.
      module Findings
        Listing = Struct.new(:text, :conclusion, :findings, :notes, :rules, keyword_init: true)

        # The extension has worded it.
        class Text < Document
          def to_s = @listing.text
        end

        # For programs.
        class Json < Document
          def to_s
            "#{JSON.pretty_generate({ format: Formats::Json::FORMAT, **@listing.to_h.except(:text, :rules) })}\n"
          end
        end

        # An accepted finding is a suppressed result.
        class Sarif < Formats::Sarif
          LEVELS = { "high" => "error", "medium" => "warning", "low" => "note" }.freeze

          private

          def rules
            @listing.rules.map do |it|
              rule(it[:name], shortDescription: it[:finds], fullDescription: it[:finds], help: it[:advice])
            end
          end

          def complete? = true
          def results = @listing.findings.map { result(**_1) }

          def result(rule:, severity:, fingerprint:, note:, **finding)
            { ruleId: rule, level: LEVELS.fetch(severity), message: message(explanation(**finding)),
              **locations(places(finding[:places])), partialFingerprints: fingerprints(:"finding/v1", fingerprint, 1),
              suppressions: note && [{ kind: "external", justification: note }] }.compact
          end

          def explanation(title:, request:, handlers:, **)
            [title, *request&.then { "Request: #{_1}" }, "Handlers: #{handlers.join(", ")}"].join("\n")
          end

          # Code scanning drops a result that has no place.
          def places(all)
            lines = all.select { _1[:path] }.map { Review::Listing::Place.new(*_1.values_at(:path, :line, :role)) }
            lines.presence || [Review::Listing::Place.new(Output::POLICY, 1)]
          end
        end

        DOCUMENTS = { "text" => Text, "json" => Json, "sarif" => Sarif }.freeze
      end
    end
  end
end
