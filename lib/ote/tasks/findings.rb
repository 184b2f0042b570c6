# frozen_string_literal: true

module Ote
  module Tasks
    # `rake ote:findings`: lists every finding of the last extraction.
    class Findings < Review::Inquiry
      AFTER_EXTRACTION = 10

      # Finds a mistake in the accepted findings before the work is done.
      def self.check = Native::Review.check_accepted(Output::ACCEPTED)

      def call
        text, open = ask(:findings, nil)
        Console.puts text
        open.zero? ? :ok : :finding
      end

      # For the end of an extraction, whose outcome does not depend on it.
      def summary
        ask(:findings, AFTER_EXTRACTION).first
      rescue SetupError => e
        "Findings were not looked for: #{e.message}"
      end
    end
  end
end
