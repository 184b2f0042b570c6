# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # `has_one :profile` makes the profile's key unique, unless anything hints that it picks one row of several.
      class HasOne < ModelRule
        def claims
          model.reflect_on_all_associations(:has_one).flat_map { |has_one| sole?(has_one) ? claims_of(has_one) : [] }
        end

        private

        def claims_of(reflection)
          child = reflection.klass
          key = reflection.foreign_key.to_s
          Catalog.models_on(child.table_name).select { |holder| holder <= child }.map do |holder|
            rule = Rules::Unique.new(child.table_name, [key])
            Claim.new(holder, key, rule, Declarations.locate(reflection, model), child)
          end
        end

        def sole?(reflection)
          child = target(reflection) if simple?(reflection)
          return false unless child && Catalog.column(child.table_name, reflection.foreign_key)

          !default_scope?(child) && !twin?(reflection) &&
            Catalog.models_on(table).all? { |owner| owner.reflect_on_association(reflection.name).equal?(reflection) }
        end

        def simple?(reflection)
          reflection.has_one? && !reflection.scope && reflection.options.slice(:through, :as).empty?
        end

        def default_scope?(child)
          child.default_scopes.any? ||
            child.method(:default_scope).owner != ActiveRecord::Scoping::Default::ClassMethods
        end

        def twin?(reflection)
          Catalog.models.flat_map(&:reflect_on_all_associations).any? do |other|
            !other.belongs_to? && !other.through_reflection? && !simple?(other) && key_of(other) == key_of(reflection)
          end
        end

        def key_of(reflection) = target(reflection) && [reflection.klass.table_name, reflection.foreign_key.to_s]
      end
    end
  end
end
