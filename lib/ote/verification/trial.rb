# frozen_string_literal: true

require "digest"
require "fileutils"
require "json"

module Ote
  module Verification
    # Verifies one handler. The extension chooses the databases and judges the runs.
    class Trial
      CRASHES_SHOWN = 3

      # It is `closed` if extraction has shown that no run gets a 2xx response.
      def initialize(handler, settings, enforcer:, closed:)
        @handler = handler
        @settings = settings
        @enforcing = Enforcing.new(enforcer)
        @closed = closed
      end

      # Yields the number of databases so far.
      def call(schema, subject)
        started = Extraction::Progress.now
        runner = Runner.new(@handler, @enforcing)
        outcome = Native::Verification.call(schema, subject, JSON.generate(request)) do |*input, databases|
          yield databases
          JSON.generate(runner.run(*input))
        end
        verdict(JSON.parse(outcome, symbolize_names: true), Extraction::Progress.now - started)
      end

      private

      def request
        { handler: @handler.name, databases: @settings.databases, seed: @settings.seed,
          transcripts: Extraction::Evidence.transcripts(@handler, @settings) }
      end

      def verdict(outcome, seconds)
        misses = outcome[:misses].map { [_1[:effect], "#{_1[:explanation]}\nSaved as #{save(_1[:saved])}"] }
        refusals = @enforcing.violations.reject(&:late).map(&:message)
        Verdict.new(name: @handler.name, status: status(outcome, refusals), seconds:, runs: outcome[:databases],
                    misses:, refusals:, warnings: warnings(outcome), **outcome.slice(:served, *Verdict::CHECKED))
      end

      def status(outcome, refusals)
        return "missed" if outcome[:misses].any?
        return "refused" if refusals.any?

        failure(outcome) ? "failed" : "verified"
      end

      def failure(outcome)
        if outcome[:databases] < @settings.databases && outcome[:misses].empty?
          "no further database could be made to meet the constraints."
        elsif outcome[:answered].zero?
          "it never ran to its end: each run crashed, or lacked the signed-in user."
        elsif outcome[:served].zero? && !@closed
          "no database got past its access checks. Run `rake ote:extract`, whose inputs verification starts from."
        end
      end

      def warnings(outcome)
        unsure = outcome[:unconfirmed].nonzero?&.then do |count|
          "#{count} possible #{"miss".pluralize(count)} did not show again in a second run."
        end
        [failure(outcome), unsure, *late, *unchecked(outcome), *crashes(outcome[:crashes]), *@handler.notices].compact
      end

      # Whether time runs out depends on the machine.
      def late
        @enforcing.violations.select(&:late).map { "#{_1.location}: a proof took longer than `enforce_seconds`." }
      end

      def unchecked(outcome) = outcome[:unchecked].map { "SQLite cannot run this, so it was not checked: #{_1.squish}" }

      def crashes(counts)
        counts.max_by(CRASHES_SHOWN, &:last).map do |error, count|
          "#{count} #{"run".pluralize(count)} ended in #{error}"
        end
      end

      def save(input)
        text = "#{JSON.generate(input)}\n"
        path = File.join(@handler.misses_dir, "#{Digest::SHA256.hexdigest(text)[0, 16]}.json")
        FileUtils.mkdir_p(File.dirname(path))
        File.write(path, text)
        Source.relative(path)
      rescue SystemCallError => e
        "nothing: cannot write #{Source.relative(path)}: #{e.class.new.message}."
      end
    end
  end
end
