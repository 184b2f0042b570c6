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

          term = Terms.of(secret)
          warning = term ? "a password check is tried both ways, but no view can state it" : "a password is not traced"
          Tracer.warn(warning)
          return right unless term

          check = Tracer.opaque("a password check", :boolean, term, [Schema::Samples::PASSWORD, nil])
          Tracer.record_branch(check, right)
          right
        end
      end
    end
  end
end
