# frozen_string_literal: true

module Ote
  class Handler
    # Tries a token that names a record as a valid one too. No generated text has a signature, so whether the token is
    # valid, and which record it names, are request parameters of their own.
    class Tokens
      extend PerRun

      # Stands for an invalid token.
      INVALID = ""

      # For the class methods of a model.
      module SignedIds
        def find_signed(token, **)
          return super unless Tokens.current&.unsigned?(token, signed_id_verifier)

          Tokens.current.id(self)&.then { find_by(primary_key => _1) }
        end

        def find_signed!(token, **)
          return super unless Tokens.current&.unsigned?(token, signed_id_verifier)

          Tokens.current.id(self)&.then { find(_1) } || super(INVALID)
        end
      end

      # For what `generates_token_for` defines. Its block gives the record's state, which the token must match,
      # and may make queries.
      module Definition
        def resolve_token(token)
          return super unless Tokens.current&.unsigned?(token, message_verifier)

          id = Tokens.current.id(defining_class) or return
          record = yield(id) or return
          payload_for(record)
          record if !block || Tokens.current.passes?("current")
        end
      end

      def self.install
        Compatibility.token_definition&.then { Hook.attach(_1, Definition) }
        Hook.attach(ActiveRecord::SignedId::ClassMethods, SignedIds)
      end

      def initialize(inputs)
        @inputs = inputs
        @count = 0
      end

      def unsigned?(token, verifier) = token.is_a?(String) && !verifier.valid_message?(token)

      # The id in the run's next token, or nil if that is invalid.
      def id(model)
        @count += 1
        return unless passes?("valid")

        type = Inputs.key_type(model, model.primary_key)
        @inputs.param("#{type} id in token #{@count}", type)
      end

      def passes?(test) = @inputs.param("token #{@count} is #{test}", one_of: [false, true])
    end
  end
end
