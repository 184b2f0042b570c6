# frozen_string_literal: true

require "json"

module Ote
  class Extraction
    # Explores one handler. The extension chooses the inputs, and this runs them.
    class Exploration
      FAULT = "The same input does not crash untraced, so this is a fault in Ote. Please report it."

      # `deadly` has the steps after which earlier executors were lost.
      def initialize(handler, schema, settings, deadly = [])
        @deadly = deadly
        @principals = {}
        @suspects = Set.new
        @handler = handler
        @endings = Handler::Endings.new(handler.visits)
        @schema = schema
        @settings = settings
      end

      # Yields the number of runs so far and the number of open branches.
      def call(counsel = nil, &)
        evidence = Evidence.new(@handler, @settings)
        outcome = explore(counsel, &)
        result(outcome.except(:origins)).tap do |result|
          faults = evidence.gather(@schema, result, outcome[:origins], deadly: @deadly, suspects: @suspects.to_a)
          result.fall_short(faults.map { "#{_1}. #{FAULT}" })
        end
      end

      private

      def result(outcome)
        visits = @handler.visits
        Result.new(**outcome.except(:crash), **standing(**outcome.slice(:status, :warnings, :crash)),
                   name: @handler.name, principals: @principals, actions: visits.actions.to_a,
                   signed_in: @signed_in, barrier: visits.barrier, served: @endings.served?,
                   inputs: @handler.findings.names)
      end

      def standing(status:, warnings:, crash:)
        return { warnings: [*warnings, *@handler.notices] } if status == "failed"

        shortfall = @endings.shortfall(crash, signed_in: @signed_in)
        { status: shortfall || @deadly.any? ? "partial" : status, warnings: [*shortfall, *warnings, *@handler.notices] }
      end

      def explore(counsel)
        started = Process.clock_gettime(Process::CLOCK_MONOTONIC)
        Tracing.install
        outcome = Native::Exploration.call(@schema, request.to_json, counsel) do |tables, runs, open_branches|
          yield runs, open_branches
          outcome_on(tables)
        end
        seconds = (Process.clock_gettime(Process::CLOCK_MONOTONIC) - started).round(2)
        JSON.parse(outcome, symbolize_names: true).merge(seconds:)
      end

      def outcome_on(tables)
        crash = run { ScratchDatabase.backend.load(tables) }
        [crash, @handler.status, (@handler.answer unless crash)]
      end

      def request
        { handler: @handler.name, settings: Project::Settings::SEARCH.index_with { @settings.public_send(_1) },
          prune_seconds: @settings.prune_seconds, directories: Tracing::DIRECTORIES, deadly: @deadly,
          transcripts: Evidence.transcripts(@handler, @settings),
          misses: @handler.misses_dir, sign_in: @settings.cookie&.to_h }
      end

      # Nil, or the error that ended the run and where it arose.
      def run(&)
        error = trace(&)
        raise error if error.is_a?(SetupError) || error.is_a?(InternalError)
        return if error.is_a?(Handler::Inputs::Rejected)
        return describe(Crash.new(error)) if error && !Handler.refusal?(error)

        @endings.note(@handler.status, @handler.response)
        nil
      end

      def describe(crash)
        Native::Deeds.own_raise if crash.meant?
        [crash.text, crash.place || @handler.location].tap { @suspects << _1 if crash.ours? }
      end

      # A run that has shown an input to have another shape is made again with that.
      def trace(&)
        lessons = @handler.findings.lessons
        error = trace_once(&)
        return error if lessons == @handler.findings.lessons

        Native::Tracer.start_over
        trace(&)
      end

      def trace_once
        inputs = @handler.inputs(Tracing::Parameters.new)
        @handler.run(inputs, finish: -> { Tracing.stop }) do
          yield
          Tracing.start(inputs.source)
        end
      ensure
        Tracing.stop
        @principals.update(inputs.principals)
        @signed_in ||= inputs.signed_in?
      end
    end
  end
end
