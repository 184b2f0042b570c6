# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # An enum's column holds one of its values, or null, or the column's default, which need not be among them.
      class Enum < ModelRule
        def claims
          model.defined_enums.filter_map do |name, mapping|
            next unless column(name)

            source = Declarations.locate_model(model, /\benum\b.*\b#{Regexp.escape(name)}\b/)
            Claim.new(model, name, values(name, stored(column(name), mapping.values)), source)
          end
        end

        private

        def stored(column, values)
          type = Catalog.cast_type(column)
          [*values, column.default, nil].map { |value| type.serialize(type.cast(value)) }
        end
      end
    end
  end
end
