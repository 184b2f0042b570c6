# frozen_string_literal: true

require_relative "../validator_rule"

module Ote
  class Constraints
    # A required `belongs_to`, or one whose presence is validated, has a key that refers to a row.
    class BelongsTo < ValidatorRule
      def claims
        model.reflect_on_all_associations(:belongs_to).select { |reflection| required?(reflection) }.flat_map do |reflection|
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
        return false if overridden?(reflection.name) || !columns(reflection).all? { |name| column(name) }

        validators.any? do |validator|
          validator.attributes.map(&:to_sym).include?(reflection.name) && !allows_nil?(validator.options)
        end
      end

      def columns(reflection) = [reflection.foreign_key, *(reflection.foreign_type if reflection.polymorphic?)].map(&:to_s)

      def rules(reflection)
        references = reflection.polymorphic? ? typed_references(reflection) : [reference(reflection, target(reflection))]
        [check(*columns(reflection).map { |name| not_null(name) }), *references]
      end

      def typed_references(reflection)
        Polymorphic.new(model).owners(reflection).map do |owner|
          reference(reflection, owner, Sql.compare(reflection.foreign_type, "=", owner.polymorphic_name))
        end
      end

      def reference(reflection, parent, where = nil)
        key = parent && (reflection.options[:primary_key] || parent.primary_key)
        return unless key && Catalog.column(parent.table_name, key)

        superset = Sql.select(parent.table_name, [key], Hierarchy.rows_of(parent))
        Rules::Reference.new(table, [reflection.foreign_key.to_s], superset, where)
      end
    end
  end
end
