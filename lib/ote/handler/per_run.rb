# frozen_string_literal: true

module Ote
  class Handler
    # Extends a class that has `install` for its hooks in the application. They serve one instance during each run.
    module PerRun
      # Nil between runs. Not thread-local, so that threads which a handler starts have it too.
      attr_reader :current

      def deliver(inputs, &) = during(new(inputs), &)

      def during(instance)
        @installed ||= install || true
        @current = instance
        yield
      ensure
        @current = nil
      end
    end
  end
end
