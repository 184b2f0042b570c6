# frozen_string_literal: true

module Ote
  module Schema
    # The application's tables and models.
    module Catalog
      class << self
        # Enforcement reads the application's own databases, and a task its scratch database.
        attr_writer :source

        def source = @source || Source.mistake!("constraints belong in config/ote.rb, which Ote loads after the boot.")

        def tables = @tables ||= source.layouts.keys
        def layout(table) = source.layouts.fetch(table)
        def columns(table) = (@columns ||= {})[table] ||= layout(table).full_text || connection(table).columns(table)

        def column(table, name) = columns(table).find { |column| column.name == name.to_s }

        def cast_type(column) = Compatibility.cast_type(connection, column)

        def primary_key(table)
          (@primary_keys ||= {})[table] ||= layout(table).full_text ? ["rowid"] : connection(table).primary_keys(table)
        end

        # Sorted, so that nothing depends on the order of loading.
        def models
          @models ||= ActiveRecord::Base.descendants.select do |model|
            model.name && !model.abstract_class? && tables.include?(model.table_name)
          end.sort_by(&:name)
        end

        def models_on(table) = models.select { |model| model.table_name == table }

        def connection(table = nil) = source.connection_for(table)
      end
    end
  end
end
