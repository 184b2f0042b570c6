# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # A required `belongs_to`, or one whose presence is validated, has a key that refers to a row.
      class BelongsTo < ValidatorRule
        def claims
          model.reflect_on_all_associations(:belongs_to).flat_map do |reflection|
            next [] unless required?(reflection)

            rules(reflection).compact.map { |rule| claim(reflection.name, rule, reflection) }
          end
        end

        private

        def kind = :presence

        # From Rails 7.1 the validator of a required association is skipped while its key is set and unchanged.
        def harmless?(condition)
          condition.try(:source_location)&.first.to_s.end_with?("active_record/associations/builder/belongs_to.rb")
        end

        def required?(reflection)
          return false if overridden?(reflection.name) || !key_columns(reflection).all? { |name| column(name) }

          validators.any? do |validator|
            validator.attributes.map(&:to_sym).include?(reflection.name) && !allows_nil?(validator.options)
          end
        end

        def rules(reflection)
          [check(*key_columns(reflection).map { |name| not_null(name) }), *references(reflection)]
        end

        def references(reflection)
          return [reference(reflection, target(reflection))] unless reflection.polymorphic?

          Polymorphic.new(model).owners(reflection).map do |owner|
            reference(reflection, owner, Sql.compare(reflection.foreign_type, "=", owner.polymorphic_name))
          end
        end

        def reference(reflection, parent, where = nil)
          key = parent && (reflection.options[:primary_key] || parent.primary_key)
          return unless key && Catalog.column(parent.table_name, key) && !reflection.foreign_key.is_a?(Array)

          superset = Sql.select(parent.table_name, [key], Hierarchy.rows_of(parent))
          Rules::Reference.new(table, [reflection.foreign_key.to_s], superset, where)
        end
      end
    end
  end
end
