# frozen_string_literal: true

module Ote
  module Verification
    # Runs a handler on plain values, and notes what the database ran, what has changed in it, and the response.
    class Runner < Extraction::PlainRun
      WRITE = /\b(insert|update|delete|replace|merge|truncate)\b/i

      def initialize(handler, enforcing)
        super(handler)
        @enforcing = enforcing
        @crashes = {}
        Clock.follow { @now&.dup }
      end

      def run(tables, session, request)
        @statements = []
        @status = @before = nil
        @changes = []
        parameters = Handler::Parameters.new(session, request)
        error = noting_requests { @enforcing.around(parameters) { run_on(tables, parameters) } }
        raise error if error.is_a?(SetupError) || error.is_a?(InternalError)

        { statements: @statements, ending: parameters.missing ? { needs: parameters.missing } : ending(error),
          response:, changes: @changes }
      end

      private

      def run_on(tables, parameters)
        ActiveSupport::Notifications.subscribed(method(:note_start), "start_processing.action_controller") do
          observe(parameters, method(:note_statement), finish: method(:note_changes)) do
            Enforcement::Context.under(nil) { @database.load(tables) }
            @now = parameters.now
          end
        end
      ensure
        @now = nil
      end

      def note_statement(sql) = @statements << Console.utf8(sql)

      # What comes before the first request is the handler's own set-up.
      def note_start(*)
        @before = snapshot if @before.nil?
      end

      def note_changes
        @changes = snapshot.changes_since(@before) if @before && @statements.any?(WRITE)
      end

      def snapshot
        @database.listen(nil)
        Snapshot.new(@now)
      ensure
        @database.listen(method(:note_statement))
      end

      # Any bytes can go through JSON as Latin-1.
      def response = @handler.answer&.then { [@handler.status, _1.encode(Encoding::UTF_8, Encoding::ISO_8859_1)] }

      def note_request(*event)
        @status = event.last[:status]
      end

      def ending(error)
        return :rejected if error.is_a?(Handler::Inputs::Rejected)
        return served? ? :served : :refused unless error

        Handler.refusal?(error) ? :refused : { crashed: describe(error) }
      end

      def served? = (200..299).cover?(@status) || @handler.response&.then { @handler.visits.submitted?(_1) } == true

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
