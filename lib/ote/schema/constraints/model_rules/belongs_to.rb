# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # A required `belongs_to`, or one whose presence is validated, has a key. Only a foreign key keeps the row
      # that it refers to, since `delete` runs no callback.
      class BelongsTo < ValidatorRule
        def claims
          model.reflect_on_all_associations(:belongs_to).flat_map do |reflection|
            rule = check(*key_columns(reflection).filter_map { not_null(_1) }) if required?(reflection)
            rule && !nullified?(reflection) ? [claim(reflection.name, rule, reflection)] : []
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

        def nullified?(reflection)
          Catalog.models.flat_map(&:reflect_on_all_associations).any? do |other|
            other.options[:dependent] == :nullify && !other.through_reflection? &&
              target(other)&.table_name == table && other.foreign_key == reflection.foreign_key
          end
        end
      end
    end
  end
end
