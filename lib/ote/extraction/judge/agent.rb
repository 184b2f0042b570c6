# frozen_string_literal: true

module Ote
  class Extraction
    class Judge
      # Puts questions to a program, several at once, and tries again when it fails.
      class Agent
        PRESETS = {
          "codex" => %w[codex exec --sandbox read-only --skip-git-repo-check --ephemeral --color never -],
          "claude" => %w[claude --print --permission-mode dontAsk --no-session-persistence --strict-mcp-config
                         --tools Read,Grep,Glob]
        }.freeze
        # An agent that has failed on this many questions, and has answered none, is asked no more.
        PATIENCE = 3

        def initialize(settings)
          @settings = settings
          @command = PRESETS.fetch(settings.judge) { ["sh", "-c", settings.judge] }
          @waiting = []
          @calls = []
          @failures = []
          @answered = 0
        end

        def submit(question) = @waiting << [question, 0]

        # Yields each question that is done with: its verdict and reason, or nil if the agent failed.
        def poll(&)
          done, @calls = @calls.partition { |call, _| call.over? }
          done.each { |call, *asked| conclude(call, *asked, &) }
          return stop.each { |question| yield question, nil } if given_up?

          start_calls
        end

        # Returns the questions that were open.
        def stop
          @calls.each { |call, _| call.kill }
          [*@calls.slice!(0..).map(&:second), *@waiting.slice!(0..).map(&:first)]
        end

        def complaint
          return if @failures.empty?

          kept = "Conditions kept as relevant for that: #{@failures.size}"
          "The judge (#{@settings.judge}) #{@failures.first}. #{given_up? ? "Extraction went on without it" : kept}."
        end

        private

        def given_up? = @answered.zero? && (@missing || @failures.size >= PATIENCE)

        def start_calls
          while @calls.size < @settings.judge_calls && (asked = @waiting.shift)
            @calls << [Call.new(@command, asked.first.prompt, @settings.judge_seconds), *asked]
          end
        end

        def retry?(call, retries) = !call.answer && !call.missing? && retries < @settings.judge_retries

        def conclude(call, question, retries)
          @missing ||= call.missing?
          return @waiting << [question, retries + 1] if retry?(call, retries)

          call.answer ? @answered += 1 : @failures << call.problem
          yield question, call.answer
        end
      end
    end
  end
end
