# frozen_string_literal: true

module Ote
  class Handler
    # How a handler's traced runs have ended, which tells whether exploration saw what the handler is for.
    class Endings
      ADVICE = "so the policy lacks what the handler reads when it succeeds"

      def initialize(visits)
        @visits = visits
        @kinds = Set.new
        @refusals = Set.new
      end

      # For a run that did not crash. `status` is nil if it made no request.
      def note(status, response)
        @kinds << kind(status, response)
      end

      def served? = @kinds.include?(:served)

      # Why the handler was never seen to work, or nil. `crash` is the commonest, if any run crashed.
      def shortfall(crash, signed_in:)
        return if served? || @kinds.include?(:done)
        return "no run succeeded, #{ADVICE}: each was refused or crashed, most often at #{crash}" if crash
        return if !signed_in || @kinds.include?(:sent_away)

        "no run succeeded, #{ADVICE}: each ended in #{@refusals.sort.join(" or ")}. " \
          "Mend the handler's request, or exclude it in config/ote.rb."
      end

      private

      def kind(status, response)
        return :served if (200..299).cover?(status)
        return refuse("status #{status}") if status.to_i >= 400

        response&.redirect? && !@visits.submitted?(response) ? redirection(response) : :done
      end

      def redirection(response)
        sign_in = @visits.redirect_to_sign_in(response)
        return refuse(sign_in) if sign_in

        @visits.sent_away?(response) ? :sent_away : :done
      end

      def refuse(how) = :refused.tap { @refusals << how }
    end
  end
end
