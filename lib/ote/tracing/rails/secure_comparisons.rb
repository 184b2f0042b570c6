# frozen_string_literal: true

module Ote
  module Tracing
    # A comparison in constant time is an equality.
    module SecureComparisons
      class << self
        def install
          owners = %w[ActiveSupport::SecurityUtils Rack::Utils Devise OpenSSL].filter_map(&:safe_constantize)
          owners.product(%i[secure_compare fixed_length_secure_compare]).each do |owner, name|
            owner.singleton_class.prepend(hook(name)) if owner.respond_to?(name)
          end
        end

        def compare(sides, &)
          return yield unless sides.all?(String) && sides.any? { Terms.of(_1) }

          equal = Tracing.muted { sides.first.b == sides.last.b }
          Tracer.force(Terms.apply(:equal, *sides).tap { Native::Deeds.secret_test(_1) }, equal, :outcome, nil)
        end

        private

        def hook(name)
          Module.new do
            define_method(name) do |*sides|
              SecureComparisons.compare(sides) do
                super(*sides)
              end
            end
          end
        end
      end
    end
  end
end
