# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # `validates :slug, uniqueness: { scope: :course }`. Values that differ whatever their case also differ exactly,
      # so `case_sensitive: false` gives the same rule.
      class Uniqueness < ValidatorRule
        private

        def readable?(name) = plain?(name) || (!association(name).nil? && !overridden?(name))

        def rule_for(name, options)
          columns = [name, *options[:scope]].flat_map { |part| columns_of(part.to_s) }.uniq
          return if options[:conditions] || !columns.all? { |part| column(part) }

          rule = Rules::Unique.new(table, columns)
          options[:allow_blank] ? unless_blank(rule, name) : rule
        end

        def unless_blank(rule, name)
          case column(name)&.type
          when :string, :text then rule.within(Sql.not_empty(name))
          when :boolean then rule.within(Sql.compare(name, "=", true))
          else rule
          end
        end

        # Rails looks for duplicates in the highest class that has both the validator and a table.
        def among(validator)
          model.ancestors.grep(Class).reverse.find do |ancestor|
            Catalog.models.include?(ancestor) && ancestor.validators.include?(validator)
          end
        end

        def association(name) = model.reflect_on_all_associations(:belongs_to).find { |other| other.name.name == name }

        def columns_of(name) = association(name) ? key_columns(association(name)) : [name]
      end
    end
  end
end
