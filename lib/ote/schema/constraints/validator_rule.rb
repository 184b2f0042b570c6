# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # Derives constraints from one kind of validator. A subclass is named for it, and defines `rule_for`.
      class ValidatorRule < ModelRule
        def claims
          validators.flat_map do |validator|
            validator.attributes.map(&:to_s).filter_map do |attribute|
              rule = rule_for(attribute, validator.options) if readable?(attribute)
              claim(attribute, rule, validator, among: among(validator)) if rule
            end
          end
        end

        private

        def kind = self.class.name.demodulize.underscore.to_sym

        def readable?(attribute) = plain?(attribute)

        def among(_validator) = nil

        # Taken from the callbacks, which also know of `skip_callback`. `on:` becomes an `if` there.
        def validators
          return [] if overridden?(:read_attribute_for_validation)

          model._validate_callbacks.filter_map do |callback|
            conditions = %i[@if @unless].flat_map { |name| callback.instance_variable_get(name) }
            callback.filter if built_in?(callback.filter) && conditions.all? { |condition| harmless?(condition) }
          end
        end

        # An application's subclass of a validator may check less.
        def built_in?(validator)
          validator.class.name.to_s.match?(/\AActive(Record|Model)::Validations::/) && validator.try(:kind) == kind
        end

        def harmless?(_condition) = false

        # Whether a validator sees just what the column stores.
        def plain?(name)
          return false if !model.columns_hash.key?(name) || overridden?(name) || overridden?("#{name}_before_type_cast")

          default_type?(model.type_for_attribute(name), column(name))
        end

        def default_type?(type, column)
          type = type.__getobj__ if type.is_a?(ActiveRecord::AttributeMethods::TimeZoneConversion::TimeZoneConverter)
          type.instance_of?(Catalog.cast_type(column).class) &&
            %i[boolean integer float decimal string text datetime date].include?(type.type)
        end

        def allows_nil?(options) = options[:allow_nil] || options[:allow_blank]
      end
    end
  end
end
