# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # `validates :title, presence: true`. Empty text and false are blank too.
      class Presence < ValidatorRule
        private

        def rule_for(name, options)
          return if options[:allow_blank]
          return values(name, options[:allow_nil] ? [true, nil] : [true]) if column(name).type == :boolean

          check((not_null(name) unless options[:allow_nil]), (Sql.not_empty(name) if text?(name)))
        end
      end
    end
  end
end
