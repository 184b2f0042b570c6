# frozen_string_literal: true

module Ote
  class Handler
    # The actions that a handler's runs come to, and whether any gets past signing in.
    class Visits
      extend PerRun

      SIGN_IN = %r{sign[-_]?in|log[-_]?in|sessions?/new|/auth/}i
      # Query log tags can come first.
      WRITE = %r{\A\s*(?>/\*.*?\*/\s*)*(insert|update|delete)\b}im
      FLASH = "action_dispatch.request.flash_hash"
      COMPLAINTS = %w[alert error danger warning].freeze

      def self.install
        ActiveSupport::Notifications.subscribe("start_processing.action_controller") do |*, event|
          current&.enter("#{event[:controller]}##{event[:action]}")
        end
        ActiveSupport::Notifications.subscribe("halted_callback.action_controller") { current&.halt }
        ActiveSupport::Notifications.subscribe("sql.active_record") { |*, event| current&.query(event[:sql]) }
      end

      # `actions` are as "PostsController#show". `barrier` says what stopped every run that was not refused outright.
      attr_reader :actions, :barrier

      def initialize
        @actions = Set.new
      end

      def enter(action)
        @actions << action
        @halted = @wrote = false
      end

      def query(sql)
        @wrote = true if WRITE.match?(String.new(sql).b)
      end

      # A filter has answered in the action's place.
      def halt = @halted = true

      def note(response)
        return if @passed || response.status >= 402

        barrier = response.status == 401 ? "status 401" : (redirect_to_sign_in(response) unless submitted?(response))
        @passed = barrier.nil?
        @barrier = barrier
      end

      def redirect_to_sign_in(response)
        "a redirect to sign-in (#{target(response)})" if response.redirect? && SIGN_IN.match?(target(response))
      end

      # A form that has done its work can redirect anywhere: home after signing up, or to sign-in after signing out.
      def submitted?(response)
        @wrote == true && response.redirect? && response.request&.get? == false && !objected?(response)
      end

      # Whether the last request's redirect looks like a refusal: it is a filter's, has a complaint, or leads home.
      def sent_away?(response) = objected?(response) || ["", "/"].include?(target(response))

      private

      def objected?(response) = @halted || COMPLAINTS.any? { response.request&.get_header(FLASH)&.key?(_1) }

      def target(response) = String.new(response.location.to_s).sub(%r{\A\w+://[^/]*}, "")[/[^?]*/]
    end
  end
end
