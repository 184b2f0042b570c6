# frozen_string_literal: true

module Ote
  class Handler
    # Brings the values of `ote.session` into the requests of one run. The session stays in memory from one request
    # to the next, because a cookie would strip symbolic values of their terms.
    class Session
      extend PerRun

      # Prepended to the class of a request's session, which the session middleware creates.
      module Creation
        def create(*) = super.tap { |session| Session.current&.resume(session) }
      end

      def self.install = Hook.attach(ActionDispatch::Request::Session.singleton_class, Creation)

      def initialize(inputs)
        @inputs = inputs
        @delivered = {}
      end

      def resume(session)
        session.options[:skip] = true
        session.update(@previous.to_hash) if @previous
        fill(session)
        @previous = session
      end

      # Each value is delivered once, so that the application can change it afterwards.
      def fill(session)
        @inputs.session_values.each do |key, value|
          next if @delivered.key?(key) && @delivered[key].equal?(value)

          session[key.to_s] = @delivered[key] = value
        end
      end
    end
  end
end
