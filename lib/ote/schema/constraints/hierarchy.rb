# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # The models on one table, and how to tell which of them a row belongs to.
      class Hierarchy
        LOOKUPS = %i[find_sti_class sti_class_for discriminate_class_for_record].freeze

        # The condition that picks the rows of a model and its subclasses, if it needs one and there is one.
        def self.rows_of(model)
          hierarchy = new(model.table_name)
          hierarchy.condition(hierarchy.models.select { |other| other <= model }) if model != model.base_class
        end

        attr_reader :models

        def initialize(table)
          @table = table
          @models = Catalog.models_on(table)
        end

        # The column that names each row's class, if single-table inheritance works here in the usual way.
        def type_column
          base = models.first.base_class
          name = base.inheritance_column.to_s
          return unless models.all? { |model| model.base_class == base && usual_lookup?(model) }

          name if %i[string text].include?(Catalog.column(@table, name)&.type) && !base.defined_enums.key?(name)
        end

        # Rails leaves the base class's type blank, but reads its name too.
        def stored_types(some)
          some.map(&:sti_name).uniq + (some.any? { |model| model == model.base_class } ? blank_types : [])
        end

        def condition(some) = type_column && Sql.one_of(type_column, stored_types(some))

        # The rule for the rows of `holders` only, or nil if those cannot be told from the others.
        def restrict(rule, holders)
          return rule if (models - holders).empty?

          rule.within(condition(holders)) if type_column
        end

        private

        def blank_types
          column = Catalog.column(@table, type_column)
          (column.default == "" ? [""] : []) + (column.null ? [nil] : [])
        end

        def usual_lookup?(model)
          LOOKUPS.all? { |name| model.method(name).owner.name.to_s.start_with?("ActiveRecord::") }
        end
      end
    end
  end
end
