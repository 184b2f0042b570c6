# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # The model or table that a line of config/ote.rb is about.
      class Subject
        attr_reader :table

        def initialize(subject)
          @model = subject if subject.is_a?(Class) && subject < ActiveRecord::Base
          @table = (@model ? @model.table_name : subject).to_s
          return if Catalog.tables.include?(table)

          name = table.presence || subject.to_s
          Source.mistake!("there is no table #{name.inspect}.#{Spelling.hint(name, Catalog.tables)}")
        end

        def column(name)
          names = Catalog.columns(table).map(&:name)
          return name.to_s if names.include?(name.to_s)

          Source.mistake!("#{table} has no column #{name.to_s.inspect}.#{Spelling.hint(name.to_s, names)}")
        end

        def columns(names)
          Source.mistake!("name at least one column of #{table}.") if names.flatten.empty?
          names.flatten.map { |name| column(name) }
        end

        # The value as the column stores it.
        def stored(name, value)
          serialized = @model && !value.nil? ? serialize(@model.type_for_attribute(name), value) : value
          Catalog.source.as_stored(Catalog.column(table, name), Catalog.connection.type_cast(serialized))
        rescue TypeError, ArgumentError, ActiveModel::RangeError, ActiveRecord::SerializationTypeMismatch
          advice = " Name the model instead of the table, to have it serialised." unless @model
          Source.mistake!("#{table}.#{name} cannot hold #{value.inspect}.#{advice}")
        end

        # A subclass's rule is about its own rows only.
        def restrict(rule)
          return rule if @model.nil? || @model == @model.base_class

          rows = Hierarchy.rows_of(@model)
          return rule.within(rows) if rows && rule.respond_to?(:within)

          Source.mistake!("this rule cannot be kept to the rows of #{@model}. Name #{@model.base_class} instead.")
        end

        private

        # Rails stores an empty serialised value as null, which here would mean something else.
        def serialize(type, value)
          type.assert_valid_value(value)
          type.serialize(type.cast(value)) ||
            (type.respond_to?(:coder) ? type.coder.dump(value) : type.serialize(value))
        end
      end
    end
  end
end
