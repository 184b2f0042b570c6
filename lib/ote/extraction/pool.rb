# frozen_string_literal: true

module Ote
  class Extraction
    # Has Sidekiq's workers explore handlers, each as one job.
    class Pool
      POLL_SECONDS = 0.2
      # With no job begun for this long, the user is told what is awaited.
      HINT_SECONDS = 10

      def initialize(project)
        @project = project
        @settings = project.settings
        raise SetupError, "workers use saved verdicts only. Set JUDGE=none, or unset OTE_POOL." if @settings.judge

        @server = Server.new(@settings.pool)
      end

      def explore(handlers, progress)
        tickets = handlers.map { |handler| Ticket.new(handler, order(handler), @server, progress) }
        @server.reaching { await(tickets.each(&:submit)) }
        tickets.map(&:result)
      ensure
        tickets&.each(&:withdraw)
      end

      private

      def order(handler)
        misses = Dir.glob("*.json", base: handler.misses_dir).index_with { File.read("#{handler.misses_dir}/#{_1}") }
        variables = { "SEED" => @settings.seed.to_s, "MODE" => @settings.mode.name, "TRACER" => Extension.tracer }
        { "handler" => handler.name, "code" => @project.fingerprint.code, "misses" => misses, "variables" => variables }
      end

      def await(tickets)
        idle_since = Progress.now
        until (open = tickets.reject(&:result)).empty?
          queued = @server.queued
          open.each { |ticket| ticket.poll(queued) { Parcel.unpack(ticket.handler, _1, @settings) } }
          idle_since = Progress.now if open.any?(&:running?)
          note_idle(Progress.now - idle_since)
          sleep POLL_SECONDS
        end
      end

      def note_idle(seconds)
        advice = "Start one with `rake ote:work OTE_POOL=...`"
        raise SetupError, "no worker took a job in max_seconds. #{advice}." if seconds > @settings.max_seconds

        @hinted ||= !Console.puts("Waiting for a worker. #{advice}.") if seconds > HINT_SECONDS
      end
    end
  end
end
