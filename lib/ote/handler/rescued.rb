# frozen_string_literal: true

module Ote
  class Handler
    # Keeps the exception that a controller's `rescue_from` took, since it is the cause of the error page.
    module Rescued
      KEY = "ote.rescued"

      def self.install = @install ||= ActiveSupport.on_load(:action_controller) { prepend Rescued }
      def self.behind(response) = response.request&.get_header(KEY)

      def rescue_with_handler(exception)
        request&.set_header(KEY, exception)
        super
      end
    end
  end
end
