# frozen_string_literal: true

require_relative "../review"

module Ote
  class Review
    # `rake ote:accept`: records that a finding is fine, and why.
    class Acceptance < Review
      def call
        fingerprint = variable("FINDING")
        note = variable("NOTE")
        raise SetupError, 'set FINDING=fingerprint and NOTE="why it is fine".' unless fingerprint && note

        Output.new(Source::ROOT).write_files(ACCEPTED => ask(:accept, fingerprint, note))
        Console.puts "Accepted #{fingerprint} in #{ACCEPTED}. Commit that file."
        :ok
      end
    end
  end
end
