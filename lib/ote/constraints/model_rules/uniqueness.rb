# frozen_string_literal: true

require_relative "../validator_rule"

module Ote
  class Constraints
    # `validates :slug, uniqueness: { scope: :course }`. Values that differ whatever their case also differ exactly,
    # so `case_sensitive: false` gives the same rule.
    class Uniqueness < ValidatorRule
      private

      def kind = :uniqueness

      def readable?(name) = plain?(name) || (!association(name).nil? && !overridden?(name))

      def rule_for(name, options)
        columns = [name, *options[:scope]].flat_map { |part| columns_of(part.to_s) }.uniq
        return if options[:conditions] || !columns.all? { |part| column(part) }
        return Rules::Unique.new(table, columns) unless options[:allow_blank] && column(name)
        return if column(name).type == :boolean

        Rules::Unique.new(table, columns, (Sql.not_empty(name) if text?(name)))
      end

      # Rails looks for duplicates in the highest class that has both the validator and a table.
      def among(validator)
        model.ancestors.grep(Class).reverse.find do |ancestor|
          Catalog.models.include?(ancestor) && ancestor.validators.include?(validator)
        end
      end

      def association(name) = model.reflect_on_all_associations(:belongs_to).find { |other| other.name.name == name }

      def columns_of(name)
        reflection = association(name) or return [name]
        [*reflection.foreign_key, *(reflection.foreign_type if reflection.polymorphic?)].map(&:to_s)
      end
    end
  end
end
