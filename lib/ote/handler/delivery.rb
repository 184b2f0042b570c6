# frozen_string_literal: true

module Ote
  class Handler
    # Extends a class that brings one kind of input into the application, with an instance for each run.
    module Delivery
      # Nil between runs.
      attr_reader :current

      def deliver(inputs)
        @installed ||= install
        @current = new(inputs)
        yield
      ensure
        @current = nil
      end
    end
  end
end
