# frozen_string_literal: true

module Ote
  module Tracing
    # Makes request parameters symbolic again once Rails has parsed them.
    module Request
      def self.install = Hook.attach(ActionDispatch::Request, self)

      # A segment of a path is never blank, since the request would then take another route.
      def path_parameters
        parsed = super
        return parsed if !Tracing.run || parsed.frozen?

        Tracing.run.parameters.restore(parsed).each_value { |value| Strings.rule_out_blank(value) }
      end

      %i[GET POST query_parameters request_parameters].each do |name|
        define_method(name) do
          parsed = super()
          Tracing.run && !parsed.frozen? ? Tracing.run.parameters.restore(parsed) : parsed
        end
      end
    end
  end
end
