# frozen_string_literal: true

module Ote
  module Tracing
    module Calls
      # One call as it is written. `texts` are those of an interpolation, or the names that a `case` lists.
      Place = Struct.new(:number, :form, :name, :line, :used, :block, :texts) do
        def self.[](number)
          (@all ||= {})[number] ||= new(number, *(Watch.describe(number) || ["function", "valid?", nil, true, false]))
        end

        def test? = name.match?(/\?\z|\A[=!<>]+~?\z/) && !%w[<< >> <=>].include?(name)

        # Whether it is a decision if it does. A response or a link that cannot be made is a plain crash.
        def may_fail?
          %w[method function].include?(form) && !name.match?(/\A(raise|fail|throw|render|redirect_to|\w+_(path|url))\z/)
        end

        # Whether the application defines the method.
        def own?(receiver)
          kind = (receiver in Module) ? receiver : Kernel.instance_method(:class).bind_call(receiver)
          (@own ||= {}.compare_by_identity).fetch(kind) { @own[kind] = Source.observed?(file(receiver).to_s) }
        end

        # As one that `delegate` has made does.
        def forwards?(receiver) = definition(receiver)&.parameters&.first&.first == :rest

        private

        def file(receiver) = definition(receiver)&.source_location&.first

        def definition(receiver)
          # Asking a blank slate such as Jbuilder for a method would call its `method_missing`.
          return Kernel.instance_method(:class).bind_call(receiver).instance_method(name) unless receiver in Kernel

          Kernel.instance_method(:method).bind_call(receiver, name)
        rescue NameError
          nil
        end
      end
    end
  end
end
