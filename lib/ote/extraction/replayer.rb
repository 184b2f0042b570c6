# frozen_string_literal: true

require "json"

module Ote
  class Extraction
    # Runs a handler again on a stored input, with plain values, and notes its requests and statements.
    # The extension calls it, and its results are JSON.
    class Replayer < PlainRun
      LIBRARY = "a library"

      def replay(tables, session, request, last_query)
        @statements, @requests, @assumptions = Array.new(3) { [] }
        parameters = Handler::Parameters.new(session, request)
        error = noting_requests do
          Clock.stopped_at(session["Now"] && parameters.now) do
            Tracing::Validations.assuming { run(tables, parameters, last_query) }
          end
        end
        JSON.generate({ statements: @statements, requests: @requests, response: Console.utf8(@handler.answer.to_s),
                        assumptions: @assumptions, error: error && describe(error, parameters) })
      end

      private

      def run(tables, parameters, last_query)
        Native::Branches.begin_run
        listener = ->(sql) { Native::Branches.note_query if note_statement(sql) == last_query }
        observe(parameters, listener) { @database.load(tables) }
      end

      # Returns its place.
      def note_statement(sql)
        (Source.locate || LIBRARY).tap { |place| @statements << { sql: Console.utf8(sql), place: Console.utf8(place) } }
      end

      def note_request(*event)
        payload = event.last
        error = payload[:exception_object]
        status = error ? ActionDispatch::ExceptionWrapper.status_code_for_exception(error.class.name) : payload[:status]
        @requests << { method: payload[:method].to_s, path: Console.utf8(payload[:path].to_s), status:,
                       sent: Source.locate, action: action_place(payload) }
        @assumptions |= Handler::Assumptions.now
      end

      # The action's own line, or else that of its controller.
      def action_place(payload)
        controller = payload[:controller].to_s.safe_constantize or return
        action = controller.instance_method(payload[:action]) if controller.method_defined?(payload[:action])
        places = [action&.source_location, Object.const_source_location(controller.name)]
        Source.locate(places.compact.map { _1.join(":") })
      end

      def describe(error, parameters)
        return "the handler has a new parameter, #{parameters.missing[:name]}" if parameters.missing

        Console.utf8(Source.explain(error))
      end
    end
  end
end
