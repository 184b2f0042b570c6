# frozen_string_literal: true

module Ote
  class Handler
    # Brings the cookies that a handler gives into the requests of one run. Each stays until the application changes
    # or deletes it.
    class Cookies
      extend PerRun

      # Prepended to the class of requests.
      module Arrival
        def cookies = super.tap { |received| Cookies.current&.fill(self, received) }
      end

      def self.install = Hook.attach(ActionDispatch::Request, Arrival)

      def initialize(inputs)
        @inputs = inputs
        @texts = {}
      end

      def fill(request, received)
        forget_changed unless @request.nil? || @request.env.equal?(request.env)
        @request = request
        @inputs.take_cookies.each { |name, (jar, value)| @texts[name] = text(name, jar, value) }
        received.update(@texts)
      end

      private

      def forget_changed
        return unless @request.have_cookie_jar?

        @texts.select! { |name, text| text.equal?(@request.cookie_jar[name]) }
      end

      def text(name, kind, value)
        return value.to_s if kind == :plain

        jar = ActionDispatch::Cookies::CookieJar.build(@request, {})
        jar.public_send(kind)[name] = { value: }
        jar[name]
      end
    end
  end
end
