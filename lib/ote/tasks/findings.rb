# frozen_string_literal: true

require "json"

module Ote
  module Tasks
    # `rake ote:findings`: lists every finding of the last extraction.
    class Findings < Review::Inquiry
      AFTER_EXTRACTION = 10

      # Finds a mistake in the accepted findings before the work is done.
      def self.check = Native::Review.check_accepted(Output::ACCEPTED)

      def call
        formats = Review::Formats.new(documents: Review::Formats::Findings::DOCUMENTS)
        listing = formats.aside { list(nil) }
        formats.write(listing)
        listing.findings.all? { _1[:note] } ? :ok : :finding
      end

      # For the end of an extraction, whose outcome does not depend on it.
      def summary
        list(AFTER_EXTRACTION).text
      rescue SetupError => e
        "Findings were not looked for: #{e.message}"
      end

      private

      def list(most) = Review::Formats::Findings::Listing.new(**JSON.parse(ask(:findings, most), symbolize_names: true))
    end
  end
end
