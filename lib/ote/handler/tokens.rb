# frozen_string_literal: true

module Ote
  class Handler
    # Tries a token that names a record as a valid one too. No generated text has a signature, so whether the token is
    # valid, and which record it names, are request parameters of their own.
    class Tokens
      extend PerRun

      # Stands for an invalid token.
      INVALID = ""
      # Is in the name of each parameter that a token has.
      NAME = /\btoken \d/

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

      # For a verifier that the application asks itself. What a valid message holds is found as any other input is.
      module Messages
        %i[verify verified].each do |name|
          define_method(name) do |message, *rest, **options|
            unsigned = Source.asking? && Tokens.current&.unsigned?(message, self)
            (Tokens.current.payload if unsigned) || super(unsigned ? INVALID : message, *rest, **options)
          end
        end
      end

      # For GlobalID's locator.
      module GlobalIds
        def locate_signed(token, options = {})
          return super unless Tokens.current && token.is_a?(String) && !SignedGlobalID.parse(String.new(token), options)

          model = Tokens.current.model(Array(options[:only]))
          Tokens.current.id(model)&.then { model.find(_1) }
        end
      end

      def self.install
        Hook.attach(ActiveSupport::MessageVerifier, Messages)
        Hook.attach(GlobalID::Locator.singleton_class, GlobalIds) if defined?(GlobalID)
        Compatibility.token_definition&.then { Hook.attach(_1, Definition) }
        Hook.attach(ActiveRecord::SignedId::ClassMethods, SignedIds)
      end

      def initialize(inputs)
        @inputs = inputs
        @count = 0
      end

      def unsigned?(token, verifier) = token.is_a?(String) && !verifier.valid_message?(String.new(token))

      # The id in the run's next token, or nil if that is invalid.
      def id(model)
        @count += 1
        return unless passes?("valid")

        type = Inputs.key_type(model, model.primary_key)
        @inputs.param("#{type} id in token #{@count}", type)
      end

      def payload = Undeclared.current.value("token #{@count += 1}")

      # One of the options, or of all models if there is none.
      def model(options)
        options = options.presence || Schema::Catalog.models.select(&:name)
        options.one? ? options.first : @inputs.param("kind of token #{@count + 1}", one_of: options)
      end

      def passes?(test) = @inputs.param("token #{@count} is #{test}", one_of: [false, true])
    end
  end
end
