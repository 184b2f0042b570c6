# frozen_string_literal: true

module Ote
  module Tracing
    # Makes the tokens of `has_secure_token` the same in each run, and such that no stored row has one. A lookup by a
    # random token would seem to be able to find any row.
    module SecureTokens
      # Devise looks a user up by the digest of a token, and makes it where no code of the application's is running.
      module Digesting
        def digest(_model, _column, token)
          made = super
          term = Terms.of(token)
          made && term ? Opaque.cell(made, term) : made
        end
      end

      def self.install
        Hook.attach(ActiveRecord::SecureToken::ClassMethods, self)
        Hook.attach(Devise::TokenGenerator, Digesting) if defined?(Devise::TokenGenerator)
      end

      def generate_unique_secure_token(*, **)
        random = super
        run = Tracing.run or return random

        "#{Native::Exploration::NEW_TOKEN}#{run.tokens += 1}".ljust(random.size, "z")
      end
    end
  end
end
