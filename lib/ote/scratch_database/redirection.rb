# frozen_string_literal: true

module Ote
  module ScratchDatabase
    # Closes every way from Active Record to the user's own databases.
    module Redirection
      # Every model gets the scratch pool, whatever database, role or shard it asks for.
      module Pools
        def establish_connection(*, **) = nil
        def retrieve_connection_pool(*, **) = ScratchDatabase.pool
      end

      # Database tasks act on the files that the configuration names, without a connection.
      module Configuration
        def database_configuration
          Redirection.scrub(Choice.declared = super).merge("test" => Sqlite::CONFIG) { |_, named, _| named }
        rescue StandardError => e
          Choice.unreadable(e) if paths["config/database"].existent.any?
          { "test" => Sqlite::CONFIG }
        end
      end

      # These would shell out to `db:test:prepare`.
      module Migrations
        def maintain_test_schema! = nil
        def load_schema_if_pending! = nil
        def check_pending!(*) = nil
        def check_all_pending! = nil
      end

      class << self
        def install
          ActiveSupport.on_load(:before_configuration, yield: true) do
            Hook.attach(Rails::Application::Configuration, Configuration)
          end
          ActiveSupport.on_load(:active_record, yield: true) { |base| redirect(base.connection_handler.class) }
          # Spec helpers check migrations before anything has loaded Active Record's base class.
          %i[active_record after_initialize].each do |moment|
            ActiveSupport.on_load(moment) { ActiveRecord::Migration.singleton_class.prepend(Migrations) }
          end
        end

        def real_pool(config)
          handler = ActiveRecord::Base.connection_handler.class.new
          config = ActiveRecord::DatabaseConfigurations::HashConfig.new("test", "primary", config)
          @establish_connection.bind_call(handler, config)
        end

        # Keeps the names in database.yml, to which `connects_to` refers, and nothing else.
        def scrub(config)
          return stand_in(config) unless config.is_a?(Hash) && config.values.any?(Hash) && !config.key?("adapter")

          config.transform_values { |inner| scrub(inner) }
        end

        private

        # Applications and gems read the adapter's name.
        def stand_in(config)
          adapter = config["adapter"] if config.is_a?(Hash)
          Choice::BACKENDS.key?(adapter) ? Sqlite::CONFIG.merge("adapter" => adapter) : Sqlite::CONFIG
        end

        def redirect(handlers)
          @establish_connection = handlers.instance_method(:establish_connection)
          Hook.attach(handlers, Pools)
        end
      end
    end
  end
end
