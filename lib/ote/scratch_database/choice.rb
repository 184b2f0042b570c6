# frozen_string_literal: true

module Ote
  module ScratchDatabase
    # Chooses where the scratch database is made, from what config/database.yml says.
    module Choice
      URL = "OTE_DATABASE_URL"
      BACKENDS = { "sqlite3" => Sqlite, "postgresql" => Postgresql, "postgis" => Postgresql, "mysql2" => Mysql,
                   "trilogy" => Mysql }.freeze
      ADVICE = "To use another server, or SQLite, set #{URL} or add an `ote:` entry to config/database.yml.".freeze

      class << self
        # The whole of config/database.yml.
        attr_writer :declared

        def unreadable(error)
          @declared = {}
          @problem = "config/database.yml cannot be read: #{Source.explain(error)}"
        end

        def backend
          config = chosen
          backend = BACKENDS[config["adapter"]] or return Sqlite.new(config["adapter"])
          return backend.new if backend == Sqlite

          refuse_production(config)
          backend.new(config)
        end

        private

        def chosen
          Rails.application.config.database_configuration unless @declared
          url = ENV.fetch(URL, "")
          raise SetupError, "#{@problem} #{ADVICE}" if @problem && url.empty?

          (url.empty? ? entry("ote") || entry("test") : entry("ote", { "ote" => { "url" => url } })) || {}
        end

        def entry(environment, declared = @declared)
          configs = ActiveRecord::DatabaseConfigurations.new(declared || {}).configs_for(env_name: environment)
          (configs.find { _1.name == "primary" } || configs.first)&.configuration_hash&.stringify_keys
        rescue URI::InvalidURIError, ActiveRecord::DatabaseConfigurations::InvalidConfigurationError => e
          raise SetupError, "the database's settings cannot be read (#{e.class}). Check config/database.yml and #{URL}."
        end

        # A URL from the environment fills whichever entry asks for it, so that proves nothing.
        def refuse_production(config)
          place = %w[adapter host port socket database]
          return if ENV.key?("DATABASE_URL") || !config["database"]
          return unless entry("production")&.slice(*place) == config.slice(*place)

          raise SetupError, "the test database, #{config["database"]}, is the production database. #{ADVICE}"
        end
      end
    end
  end
end
