# frozen_string_literal: true

module Ote
  module Tracing
    # Tries a password check both ways. Generated rows have the digest of one known password.
    module Passwords
      # For the digest of `has_secure_password`.
      module Digest
        def ==(other) = Passwords.check(other) { super(Terms.concrete(other)) }
        def is_password?(secret) = self == secret # rubocop:disable Naming/PredicateName
      end

      # For Devise.
      module Encryptor
        def compare(model, digest, secret) = Passwords.check(secret) { super(model, digest, Terms.concrete(secret)) }
      end

      class << self
        def install
          BCrypt::Password.prepend(Digest) if defined?(BCrypt::Password)
          Devise::Encryptor.singleton_class.prepend(Encryptor) if defined?(Devise::Encryptor)
        end

        def check(secret, &)
          right = Tracing.muted(&)
          return right unless Tracing.run

          term = Terms.of(secret) or return right.tap { Tracer.warn("a password is not traced") }
          check = Tracer.unknown(["a password check", Calls::OWN], :boolean, [term], 0) or return right
          Native::Deeds.secret_test(check)
          Tracer.offer(check, true, [Schema::Samples::PASSWORD])
          Tracer.force(check, right, :outcome, nil)
        end
      end
    end
  end
end
