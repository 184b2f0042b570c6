# frozen_string_literal: true

require "securerandom"

module Ote
  class Extraction
    class Pool
      # One handler's job, as the extraction follows it. Sidekiq forgets the job of a killed worker, so it is resent.
      class Ticket
        MOST_LOSSES = 3

        attr_reader :handler, :result

        def initialize(handler, order, server, progress)
          @handler = handler
          @order = order
          @server = server
          @progress = progress
          @id = SecureRandom.uuid
          @losses = 0
        end

        def running? = @running

        def submit
          @server.put(@id, :order, @order)
          @server.enqueue(@id)
          @seen_at = Progress.now
        end

        # `queued` has the ids in the queue. The block turns a parcel into a result.
        def poll(queued)
          beat = @server.get(@id, :beat)
          answer = @server.get(@id, :answer)
          return finish(answer["parcel"] ? yield(answer["parcel"]) : refused(answer)) if answer

          show(beat)
          @seen_at = Progress.now if beat || queued.include?(@id)
          lose if Progress.now - @seen_at > Server::BEAT_SECONDS
        end

        # A worker drops a job that has no order. If Redis is gone, the keys expire.
        def withdraw
          @server.reaching { @server.delete(@id) }
        rescue SetupError
          nil
        end

        private

        def show(beat)
          @progress.start(handler.name) if beat && !@running
          @progress.update(handler.name, *beat) if (@running = !beat.nil?)
        end

        def refused(answer) = raise(SetupError, "a worker could not explore #{handler.name}: #{answer["error"]}")

        def lose
          return finish(Result.failed(handler.name, "its worker was lost #{MOST_LOSSES} times.")) if
            (@losses += 1) == MOST_LOSSES

          Console.puts "#{handler.name}: its worker was lost, so the job is sent again."
          submit
        end

        def finish(result)
          withdraw
          @progress.finish(@result = result)
        end
      end
    end
  end
end
