# frozen_string_literal: true

module Ote
  module Verification
    # Runs a handler on plain values, and notes what the database ran.
    class Runner
      def initialize(handler, enforcing)
        @handler = handler
        @enforcing = enforcing
        @database = ScratchDatabase.backend
        @crashes = {}
        Clock.follow { @now&.dup }
      end

      def run(tables, session, request)
        @statements = []
        @status = nil
        parameters = Handler::Parameters.new(session, request)
        error = ActiveSupport::Notifications.subscribed(method(:note_status), "process_action.action_controller") do
          @enforcing.around(parameters) { observe(tables, parameters) }
        end
        raise error if error.is_a?(SetupError) || error.is_a?(InternalError)

        { statements: @statements, ending: parameters.missing ? { needs: parameters.missing } : ending(error) }
      end

      private

      def observe(tables, parameters)
        @handler.run(@handler.inputs(parameters)) do
          Enforcement::Context.under(nil) { @database.load(tables) }
          @now = parameters.now
          @database.listen(->(sql) { @statements << utf8(sql) })
        end
      ensure
        @database.listen(nil)
        @now = nil
      end

      def note_status(*event)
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
        @crashes[[error.class, place]] ||=
          "#{error.class} at #{place}: #{Source.relative(utf8(error.message).lines.first.to_s.strip).truncate(160)}"
      end

      def utf8(text) = text.dup.force_encoding(Encoding::UTF_8).scrub
    end
  end
end
