# frozen_string_literal: true

module Ote
  class Handler
    # Where a handler's spec has put something in the place of the application's own code, or of a user's request.
    module Assumptions
      class << self
        # Those of the example that is running, in words.
        def now
          left_out = Undeclared.current&.inputs&.scope&.left_out.to_a.map { "The input #{_1} is left out" }
          [*stubs.map { "#{_1} is stubbed" }, *left_out].map { Console.utf8(_1) }
        end

        private

        # RSpec has no public list of its stubs.
        def stubs
          return [] unless defined?(RSpec::Mocks::Space) && (space = RSpec::Mocks.space).is_a?(RSpec::Mocks::Space)

          everywhere = space.any_instance_recorders.values.flat_map do |recorder|
            recorder.instance_variable_get(:@observed_methods).map { "#{recorder.klass}##{_1}" }
          end
          everywhere | space.proxies.values.grep(RSpec::Mocks::PartialDoubleProxy).flat_map { of_proxy(_1) }
        end

        def of_proxy(proxy)
          owner = proxy.object.is_a?(Module) ? "#{proxy.object}." : "#{proxy.object.class}#"
          proxy.instance_variable_get(:@method_doubles).keys.map { "#{owner}#{_1}" }
        end
      end
    end
  end
end
