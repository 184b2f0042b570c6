# frozen_string_literal: true

require_relative "../../ote"
require_relative "server"

module Ote
  class Pool
    # `rake ote:work`: a Sidekiq process that takes Ote's jobs, and none of the application's.
    module Worker
      class << self
        # Returns the exit code.
        def run
          url = ENV.fetch("OTE_POOL", "")
          Server.new(url)
          serve(url, Ote.settings.tap { _1.read_environment(ENV.slice("JOBS")) }.jobs)
          0
        rescue SetupError => e
          Console.complain(e.message)
          2
        end

        private

        # Sidekiq would otherwise read config/sidekiq.yml.
        def serve(url, jobs)
          require "sidekiq/cli"
          $stdout.sync = true
          Sidekiq.configure_server { |config| config.redis = { url: } }
          Sidekiq::CLI.instance.parse(["-r", "#{__dir__}/job.rb", "-C", "#{__dir__}/sidekiq.yml", "-c", jobs.to_s])
          Sidekiq::CLI.instance.run
        end
      end
    end
  end
end
