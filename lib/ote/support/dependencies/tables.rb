# frozen_string_literal: true

require "active_support/lazy_load_hooks"

module Ote
  module Dependencies
    # The tables that statements name, or whose columns are looked at.
    module Tables
      # Prepended to the models' singleton class.
      module Model
        def columns_hash = Tables.note_model(self) && super
        def columns = Tables.note_model(self) && super
        def column_names = Tables.note_model(self) && super
        def column_defaults = Tables.note_model(self) && super
        def content_columns = Tables.note_model(self) && super
        def attribute_names = Tables.note_model(self) && super
        def attribute_types = Tables.note_model(self) && super
        def _default_attributes = Tables.note_model(self) && super
      end

      # Prepended to the schema cache, whose methods take the table last.
      module Cache
        def columns(*given) = super.tap { Tables.note_text(given.last.to_s) }
        def columns_hash(*given) = super.tap { Tables.note_text(given.last.to_s) }
        def indexes(*given) = super.tap { Tables.note_text(given.last.to_s) }
      end

      class << self
        def install
          clear
          ActiveSupport.on_load(:active_record, yield: true) do |base|
            Hook.attach(base.singleton_class, Model)
            Hook.attach(ActiveRecord::ConnectionAdapters::SchemaCache, Cache)
            ActiveSupport::Notifications.subscribe("sql.active_record", self)
          end
        end

        def note_model(model) = @models.nil? || (@models[model] = true)
        def note_text(text) = @words&.add(text)

        def start(_name, _id, payload) = note_text(payload[:sql].to_s)
        def finish(*) = nil

        def take(tables)
          @models.each_key { |model| note_text(model.table_name.to_s) }
          tables.select { |table| @words.cover?(table) }.tap { clear }
        end

        def aside
          noted = [@models, @words]
          @models = @words = nil
          yield
        ensure
          @models, @words = noted
        end

        private

        def clear
          @models = {}.compare_by_identity
          @words = Native::Words.new
        end
      end
    end
  end
end
