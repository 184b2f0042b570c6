# frozen_string_literal: true

module Ote
  module Verification
    # Runs a handler on plain values, and notes what the database ran.
    class Runner < Extraction::PlainRun
      def initialize(handler, enforcing)
        super(handler)
        @enforcing = enforcing
        @crashes = {}
        Clock.follow { @now&.dup }
      end

      def run(tables, session, request)
        @statements = []
        @status = nil
        parameters = Handler::Parameters.new(session, request)
        error = noting_requests { @enforcing.around(parameters) { run_on(tables, parameters) } }
        raise error if error.is_a?(SetupError) || error.is_a?(InternalError)

        { statements: @statements, ending: parameters.missing ? { needs: parameters.missing } : ending(error) }
      end

      private

      def run_on(tables, parameters)
        observe(parameters, ->(sql) { @statements << Console.utf8(sql) }) do
          Enforcement::Context.under(nil) { @database.load(tables) }
          @now = parameters.now
        end
      ensure
        @now = nil
      end

      def note_request(*event)
        @status = event.last[:status]
      end

      def ending(error)
        return :rejected if error.is_a?(Handler::Inputs::Rejected)
        return (200..299).cover?(@status) ? :served : :refused unless error

        Handler.refusal?(error) ? :refused : { crashed: describe(error) }
      end

      # Messages differ with the values, so the first of each class and place stands for them all.
      def describe(error)
        place = Source.locate(error.backtrace || []) || @handler.location
        @crashes[[error.class, place]] ||= Console.utf8(error.message).then do |message|
          "#{error.class} at #{place}: #{Source.relative(message.lines.first.to_s.strip).truncate(160)}"
        end
      end
    end
  end
end
