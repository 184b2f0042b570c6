# frozen_string_literal: true

require "json"

module Ote
  class Extraction
    class Pool
      # The Redis server that OTE_POOL names. Sidekiq has the queue. Beside it, a job has keys for its order, for its
      # worker's heartbeat and for its answer, which all expire.
      class Server
        QUEUE = "ote"
        JOB = "Ote::Extraction::Pool::Job"
        KEEP_SECONDS = 86_400
        # A job whose worker has been silent for this long is lost.
        BEAT_SECONDS = 5

        def self.load_sidekiq
          require "sidekiq"
          require "sidekiq/api"
          require "sidekiq/redis_connection"
        rescue LoadError
          raise SetupError, 'OTE_POOL needs Sidekiq. Add `gem "sidekiq", require: false` to the Gemfile.'
        end

        def initialize(url)
          raise SetupError, "OTE_POOL must be the URL of a Redis server, as in redis://127.0.0.1:6379/0." unless
            url.match?(%r{\A(rediss?|unix)://})

          Server.load_sidekiq
          @connections = reaching { Sidekiq::RedisConnection.create({ url:, size: 4 }) }
          reaching { call("PING") }
        end

        def reaching
          yield
        rescue StandardError => e
          raise unless e.class.name.match?(/\A(Redis|URI)/)

          raise SetupError, "OTE_POOL: Redis cannot be used (#{e.message.lines.first.strip.gsub(%r{//\S*@}, "//")})."
        end

        def put(id, part, data, seconds = KEEP_SECONDS) = call("SETEX", key(id, part), seconds, JSON.generate([data]))
        def get(id, part) = call("GET", key(id, part))&.then { JSON.parse(_1.dup.force_encoding("UTF-8")).first }
        def has?(id, part) = call("EXISTS", key(id, part)).positive?
        def delete(id) = call("DEL", *%i[order beat answer].map { key(id, _1) })

        # The application's tests may have made Sidekiq only pretend.
        def enqueue(id)
          push = -> { client.push("class" => JOB, "queue" => QUEUE, "args" => [id], "retry" => false) }
          defined?(Sidekiq::Testing) ? Sidekiq::Testing.disable!(&push) : push.call
        end

        # The ids of the jobs that no worker has taken.
        def queued = call("LRANGE", "queue:#{QUEUE}", 0, -1).map { JSON.parse(_1).dig("args", 0) }

        private

        def call(*command) = @connections.with { |redis| redis.call(*command) }
        def key(id, part) = "ote:#{id}:#{part}"

        # Without the application's middleware, which may hold jobs back.
        def client
          kind = Sidekiq::Client
          made = Sidekiq::VERSION.to_i >= 7 ? kind.new(pool: @connections) : kind.new(@connections)
          made.tap { _1.middleware(&:clear) }
        end
      end
    end
  end
end
