# frozen_string_literal: true

module Ote
  module Tracing
    # Gives a value its term back when the run reads a message that it has signed. Handler::Tokens has the others.
    module SignedMessages
      NAME = "a signed message"

      def self.install = Hook.attach(ActiveSupport::MessageVerifier, self)

      def generate(value, *rest, **options)
        return super unless Tracing.run

        Cookies.writing(NAME, [value]) { |(plain)| super(plain, *rest, **options) }
      end

      def verify(*, **) = Cookies.unseal(NAME, super)
      def verified(*, **) = Cookies.unseal(NAME, super)
    end
  end
end
