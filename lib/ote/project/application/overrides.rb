# frozen_string_literal: true

module Ote
  class Project
    module Application
      # Overrules what the test environment may say: a cache hides queries, an error page hides a crash, and logging
      # and reloading cost time on every run.
      module Overrides
        # Generated values are no ciphertext, and the keys may not be at hand. For an encrypted attribute's type.
        module Plaintext
          def serialize(value) = cast_type.serialize(value)
          def deserialize(value) = cast_type.deserialize(value)
        end

        # Generated rows name no real service, and no upload may reach one. Prepended to Active Storage's blobs.
        module DefaultService
          def service = Overrides.storage
        end

        # A generated blob has no file until one is asked for. For the disk service.
        module Files
          def path_for(key) = super.tap { Overrides.provide(_1) }
        end

        # Compiled code stores into a hash without calling `[]=`, and so would pass the hooks by. For YJIT and ZJIT.
        module Interpreted
          def enable(**) = false
        end

        class << self
          def install
            Compatibility.compilers.each { _1.singleton_class.prepend(Interpreted) }
            ActiveSupport.on_load(:before_configuration, yield: true) do
              Rails.cache = null_store
              Rails.logger = ActiveSupport::TaggedLogging.new(ActiveSupport::Logger.new(IO::NULL))
            end
            ActiveSupport.on_load(:before_initialize, yield: true) do |app|
              app.config.cache_classes = true
              stop_coverage
            end
          end

          def finish
            disable_caches
            accept_generated_values
            # A user can always get a token of their own.
            controllers.each { _1.allow_forgery_protection = false }
            [Rails.logger, ActiveRecord::Base.logger].compact.each { |logger| logger.level = Logger::UNKNOWN }
            Rails.application.env_config["action_dispatch.show_exceptions"] = Compatibility.no_error_pages
          end

          def storage
            @storage ||= ActiveStorage::Service.configure(:ote, { ote: { service: "Disk", root: @uploads } })
                                               .extend(Files).tap { _1.name = ActiveStorage::Blob.service&.name }
          end

          def provide(path)
            Dependencies.aside { FileUtils.mkdir_p(File.dirname(path)) && FileUtils.touch(path) }
          end

          private

          def controllers = [ActionController::Base, *ActionController::Base.descendants]

          # It would slow every run, and SimpleCov would write over the report of the specs.
          def stop_coverage
            SimpleCov.external_at_exit = true if defined?(SimpleCov.external_at_exit?)
            Coverage.result(stop: true, clear: true) if defined?(Coverage.running?) && Coverage.running?
          end

          def accept_generated_values
            if defined?(ActiveRecord::Encryption)
              Hook.attach(ActiveRecord::Encryption::EncryptedAttributeType, Plaintext)
            end
            @uploads = Handler::Undeclared::Upload.dir
            ActiveSupport.on_load(:active_storage_blob) { prepend DefaultService }
          end

          def disable_caches
            Rails.cache = null_store
            controllers.each do |controller|
              controller.perform_caching = false
              controller.cache_store = Rails.cache
            end
            ActionView::PartialRenderer.collection_cache = Rails.cache
          end

          def null_store = ActiveSupport::Cache.lookup_store(:null_store)
        end
      end
    end
  end
end
