# frozen_string_literal: true

module Ote
  class Extraction
    # Finds the handlers that never get past signing in. If none does, the policy would say that nobody reads anything.
    class SignInCheck
      ADVICE = "Sign in with `ote.sign_in` and `config.session_cookie`, with `sign_in ote.user(User)`, or with " \
               "`ote.session(user_id: ote.user_id)`, whichever the application heeds."

      def initialize(results)
        @signed_in, @visitors = results.partition(&:signed_in)
      end

      # `whole` says that these are all of the handlers.
      def call(whole:)
        stopped = stopped_for_good(whole).first or return

        raise SetupError, "no signed-in handler gets past sign-in: every run of #{stopped.name} ends in " \
                          "#{stopped.barrier}. No policy was written. #{ADVICE}"
      end

      # A visitor is rightly stopped, but then somebody who is signed in should ask for the same page.
      # A signed-in handler's own first warning says how its runs ended.
      def warnings
        unpaired = @visitors.select { (actions([_1]) - actions(@signed_in)).any? }
        unpaired.select(&:barrier).map do |result|
          "#{result.name}: no run got past #{result.barrier}, so the policy lacks what a signed-in user reads. " \
            "#{ADVICE}"
        end
      end

      private

      def stopped_for_good(whole)
        return signed_in_works? ? [] : @signed_in.select(&:barrier) if @signed_in.any?

        whole && nothing_read? ? @visitors.select(&:barrier) : []
      end

      def nothing_read? = @visitors.all? { _1.complete? && _1.views.zero? }

      # A page that a visitor gets too shows nothing of that.
      def signed_in_works? = (actions(@signed_in.reject(&:barrier)) - actions(@visitors.reject(&:barrier))).any?

      def actions(results) = results.flat_map { _1.actions.to_a }
    end
  end
end
