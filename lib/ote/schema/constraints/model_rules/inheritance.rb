# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # The type column of single-table inheritance names a class of the hierarchy.
      class Inheritance < ModelRule
        def claims
          hierarchy = Hierarchy.new(table)
          name = hierarchy.type_column or return []
          [claim(name, values(name, hierarchy.stored_types(hierarchy.models)), nil)]
        end
      end
    end
  end
end
