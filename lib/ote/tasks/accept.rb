# frozen_string_literal: true

module Ote
  module Tasks
    # `rake ote:accept`: records that a finding is fine, and why.
    class Accept < Review::Inquiry
      def call
        fingerprint = variable("FINDING")
        note = variable("NOTE")
        raise SetupError, 'set FINDING=fingerprint and NOTE="why it is fine".' unless fingerprint && note

        Output.new(Source::ROOT).write_files(Output::ACCEPTED => ask(:accept, fingerprint, note))
        Console.puts "Accepted #{fingerprint} in #{Output::ACCEPTED}. Commit that file."
        :ok
      end
    end
  end
end
