# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # A column of the database's own enum type holds one of its labels.
      class NativeEnum < SchemaRule
        def constraints
          layout.options.map do |name, labels|
            values = Catalog.column(table, name).null ? [*labels, nil] : labels
            constraint(Rules::Values.new(table, name, values), [name], enforced: false, in_database: false)
          end
        end
      end
    end
  end
end
