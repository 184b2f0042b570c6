# frozen_string_literal: true

module Ote
  module Tracing
    # Makes request parameters symbolic again once Rails has parsed them.
    module Request
      def self.install = ActionDispatch::Request.prepend(self)

      %i[GET POST query_parameters request_parameters path_parameters].each do |name|
        define_method(name) do
          parsed = super()
          Tracing.run && !parsed.frozen? ? Tracing.run.parameters.restore(parsed) : parsed
        end
      end
    end
  end
end
