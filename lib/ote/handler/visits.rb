# frozen_string_literal: true

module Ote
  class Handler
    # The actions that a handler's runs come to, and whether any gets past signing in.
    class Visits
      SIGN_IN = %r{sign[-_]?in|log[-_]?in|sessions?/new|/auth/}i

      class << self
        attr_accessor :current

        def install
          @install ||= ActiveSupport::Notifications.subscribe("start_processing.action_controller") do |*, event|
            current&.actions&.add("#{event[:controller]}##{event[:action]}")
          end
        end
      end

      # `actions` are as "PostsController#show". `barrier` says what stopped every run that was not refused outright.
      attr_reader :actions, :barrier

      def initialize
        @actions = Set.new
      end

      def watch
        Visits.install
        Visits.current = self
        yield
      ensure
        Visits.current = nil
      end

      def note(response)
        return if @passed || response.status >= 402

        barrier = response.status == 401 ? "status 401" : redirect_to_sign_in(response)
        @passed = barrier.nil?
        @barrier = barrier
      end

      private

      def redirect_to_sign_in(response)
        path = String.new(response.location.to_s).sub(%r{\A\w+://[^/]*}, "")[/[^?]*/] if response.redirect?
        "a redirect to sign-in (#{path})" if SIGN_IN.match?(path)
      end
    end
  end
end
