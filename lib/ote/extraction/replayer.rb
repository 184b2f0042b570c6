# frozen_string_literal: true

require "json"

module Ote
  class Extraction
    # Runs a handler again on a stored input, with plain values, and notes its requests and statements.
    # The extension calls it, and its results are JSON.
    class Replayer < PlainRun
      LIBRARY = "a library"
      # Reading the counts of branches is slow, and a loop can repeat one query many times.
      MOST_NOTED = 3

      def initialize(handler)
        super
        @branches = Project::Branches.new
      end

      def replay(tables, session, request, last_query)
        @statements = []
        @requests = []
        parameters = Handler::Parameters.new(session, request)
        error = noting_requests do
          Clock.stopped_at(session["Now"] && parameters.now) do
            Tracing::Validations.assuming { run(tables, parameters, last_query) }
          end
        end
        JSON.generate({ statements: @statements, requests: @requests, error: error && describe(error, parameters) })
      end

      def branches = JSON.generate(@branches.report)

      private

      def run(tables, parameters, last_query)
        counts = last_query && Project::Branches.counts
        noted = 0
        listener = lambda do |sql|
          @branches.note_query(counts) if note_statement(sql) == last_query && (noted += 1) <= MOST_NOTED
        end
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
        @requests << { method: payload[:method].to_s, path: Console.utf8(payload[:path].to_s), status: }
      end

      def describe(error, parameters)
        return "the handler has a new parameter, #{parameters.missing[:name]}" if parameters.missing

        Console.utf8(Source.explain(error))
      end
    end
  end
end
