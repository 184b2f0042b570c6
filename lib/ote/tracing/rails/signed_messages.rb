# frozen_string_literal: true

module Ote
  module Tracing
    # Says where a request's text is checked for a signature, which no generated text has. Handler::Tokens has the
    # cases in which Ote knows what a valid message holds.
    module SignedMessages
      NOTICE = "a signed message is only tried as an invalid one, so what a valid one reads is in no view"

      def self.install = Hook.attach(ActiveSupport::MessageVerifier, self)
      def self.note(message) = (Tracer.warn(NOTICE) if Tracing.run && Terms.of(message))

      def verify(message, *, **) = SignedMessages.note(message).then { super }
      def verified(message, *, **) = SignedMessages.note(message).then { super }
    end
  end
end
