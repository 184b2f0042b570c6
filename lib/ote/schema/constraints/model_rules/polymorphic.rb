# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # The type of a polymorphic `belongs_to` names one of the models that declare the other side with `as:`.
      class Polymorphic < ModelRule
        def claims
          model.reflect_on_all_associations(:belongs_to).select(&:polymorphic?).filter_map do |reflection|
            names = owners(reflection).map(&:polymorphic_name)
            claim(reflection.name, values(reflection.foreign_type.to_s, [*names, nil]), reflection) if names.any?
          end
        end

        # The base classes of those models. None, if the application stores types in a way of its own.
        def owners(reflection)
          name = reflection.foreign_type.to_s
          return [] unless holds_class_names?(name)

          declaring = Catalog.models.select { |owner| owner.reflect_on_all_associations.any? { leads_here?(_1, name) } }
          declaring.map(&:base_class).uniq
        end

        private

        def holds_class_names?(name)
          column(name) && text?(name) && !overridden?("#{name}=") && !model.defined_enums.key?(name)
        end

        def leads_here?(other, type_column)
          other.options[:as] && !other.through_reflection? && other.type.to_s == type_column &&
            target(other)&.table_name == table
        end
      end
    end
  end
end
