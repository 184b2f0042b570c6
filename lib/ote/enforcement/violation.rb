# frozen_string_literal: true

require "json"

module Ote
  module Enforcement
    # Words and announces the extension's refusals.
    module Violation
      EVENT = "violation.ote"

      class << self
        def of(sql, refusal)
          JSON.parse(refusal, symbolize_names: true) => { verdict:, reason:, nearest:, late: }
          nearest = nearest ? nearest.merge(missing: missing(nearest)) : {}
          location = Source.locate
          lines = ["#{location || "A library"}: the policy does not allow this query: #{reason}.",
                   "Query: #{Console.utf8(sql)}", *advice(nearest, verdict)]
          violation = PolicyViolation.new(lines.join("\n  "), sql:, verdict: verdict.to_sym, location:, nearest:)
          violation.tap { _1.late = late }
        end

        def report(violation, mode)
          Rails.logger&.warn("Ote::PolicyViolation: #{violation.message}") if mode == :log
          ActiveSupport::Notifications.instrument(EVENT, violation:, mode:)
        end

        private

        def missing(view) = view[:columns].any? ? "the columns #{view[:columns].join(", ")}" : view[:condition]

        def advice(nearest, verdict)
          return verdict == "denied" ? ["No view reads its tables."] : [] if nearest.empty?

          ["Nearest view: #{nearest[:id]}, #{nearest[:sql]}", *nearest[:missing]&.then { "Missing: #{_1}" }]
        end
      end
    end
  end
end
