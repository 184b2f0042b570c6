# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # Notes where each validator, association and enum is declared while the application loads, as Rails does not.
      module Declarations
        # Prepended to validators and to associations' reflections.
        module Located
          attr_reader :ote_location

          def initialize(*, **)
            @ote_location = Source.locate
            super
          end
        end

        class << self
          def install
            ActiveSupport.on_load(:active_record, yield: true) do
              [ActiveModel::Validator, ActiveRecord::Reflection::AssociationReflection].each { _1.prepend(Located) }
            end
          end

          def locate(declaration, model) = declaration.try(:ote_location) || locate_model(model)

          # The line that matches `pattern` in the file of the model or of a superclass, or else the model's first.
          def locate_model(model, pattern = nil)
            places = model.ancestors.grep(Class).filter_map { |ancestor| place(ancestor) }
            found = places.filter_map { |file, _| search(file, pattern) }.first if pattern
            found ||= place(model)
            found ? Source.relative(found.join(":")) : model.name
          end

          private

          def search(file, pattern)
            index = File.foreach(file).find_index { |text| text.scrub.match?(pattern) }
            [file, index + 1] if index
          end

          def place(model)
            file, line = Object.const_source_location(model.name.to_s)
            [file, line] if file && Source.locate(["#{file}:#{line}"])
          rescue NameError
            nil
          end
        end
      end
    end
  end
end
