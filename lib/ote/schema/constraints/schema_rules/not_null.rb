# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # A `NOT NULL` column holds no null.
      class NotNull < SchemaRule
        def constraints
          (Catalog.columns(table).reject(&:null).map(&:name) - Catalog.primary_key(table)).map do |name|
            constraint(Rules::Implicit.new(table, "#{table}.#{name} is not null"), [name], enforced: true)
          end
        end
      end
    end
  end
end
