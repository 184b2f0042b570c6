# frozen_string_literal: true

module Ote
  class Handler
    # The plain session parameters and request parameters of one run, as a source for Inputs.
    class Parameters
      # Ends a run that needs a value which was not given. A bare `rescue` in the application must not catch it.
      class Missing < Exception; end # rubocop:disable Lint/InheritException

      # Describes that parameter.
      attr_reader :missing

      def initialize(session, request)
        @values = { session:, request: }
      end

      def value(kind, name, type, optional)
        stored = @values[kind].fetch(name) { ask(kind:, name:, type:, optional:) }
        Inputs.decode(stored, type)
      end

      def choice(name, options)
        position = @values[:request][name]
        return options[position] if (0...options.size).cover?(position)

        ask(kind: :request, name:, type: :integer, options: options.size)
      end

      def session = @values[:session]

      def names = @values[:request].keys

      def reject = true

      def lack(_what) = nil

      def trial? = true

      def enqueue(_job) = nil

      def now = Inputs.decode(@values[:session].fetch("Now"), :time)

      private

      def ask(**parameter)
        @missing ||= parameter
        raise Missing
      end
    end
  end
end
