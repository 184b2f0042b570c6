# frozen_string_literal: true

module Ote
  module Tasks
    # `rake ote:work`: a Sidekiq process that takes Ote's jobs, and none of the application's.
    module Work
      class << self
        # Returns the exit code.
        def run
          url = ENV.fetch("OTE_POOL", "")
          Extraction::Pool::Server.new(url)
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
          pool = "#{Source::OTE}/extraction/pool"
          Sidekiq::CLI.instance.parse(["-r", "#{pool}/job.rb", "-C", "#{pool}/sidekiq.yml", "-c", jobs.to_s])
          Sidekiq::CLI.instance.run
        end
      end
    end
  end
end
