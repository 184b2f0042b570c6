# frozen_string_literal: true

module Ote
  class Handler
    # The actions that a handler's runs come to, and whether any gets past signing in.
    class Visits
      extend PerRun

      SIGN_IN = %r{sign[-_]?in|log[-_]?in|sessions?/new|/auth/}i
      FLASH = "action_dispatch.request.flash_hash"
      COMPLAINTS = %w[alert error danger warning].freeze

      def self.install
        ActiveSupport::Notifications.subscribe("start_processing.action_controller") do |*, event|
          current&.enter("#{event[:controller]}##{event[:action]}")
        end
        ActiveSupport::Notifications.subscribe("halted_callback.action_controller") { current&.halt }
      end

      # `actions` are as "PostsController#show". `barrier` says what stopped every run that was not refused outright.
      attr_reader :actions, :barrier

      def initialize
        @actions = Set.new
      end

      def enter(action)
        @actions << action
        @halted = false
      end

      # A filter has answered in the action's place.
      def halt = @halted = true
      def halted? = @halted == true

      def note(response)
        return if @passed || response.status >= 402

        barrier = response.status == 401 ? "status 401" : (redirect_to_sign_in(response) unless signed_out?(response))
        @passed = barrier.nil?
        @barrier = barrier
      end

      def redirect_to_sign_in(response)
        "a redirect to sign-in (#{target(response)})" if response.redirect? && SIGN_IN.match?(target(response))
      end

      # Signing out, or closing an account, ends in a redirect to sign-in too.
      def signed_out?(response) = response.request&.delete? == true && response.redirect? && !sent_away?(response)

      # Whether the last request's redirect looks like a refusal: it is a filter's, has a complaint, or leads home.
      def sent_away?(response)
        flash = response.request&.get_header(FLASH)
        @halted || ["", "/"].include?(target(response)) || COMPLAINTS.any? { flash&.key?(_1) }
      end

      private

      def target(response) = String.new(response.location.to_s).sub(%r{\A\w+://[^/]*}, "")[/[^?]*/]
    end
  end
end
