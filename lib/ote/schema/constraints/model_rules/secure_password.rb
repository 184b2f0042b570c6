# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # `has_secure_password` requires a digest, unless it has `validations: false`.
      class SecurePassword < ModelRule
        def claims
          confirmed.filter_map do |name|
            digest = "#{name}_digest"
            next unless column(digest)&.null && model.method_defined?("authenticate_#{name}") && validated?

            source = Declarations.locate_model(model, /\bhas_secure_password\b/)
            Claim.new(model, digest, check(not_null(digest)), source)
          end
        end

        private

        def confirmed = model.validators.grep(ActiveModel::Validations::ConfirmationValidator).flat_map(&:attributes)

        def validated?
          model._validate_callbacks.any? do |callback|
            filter = Compatibility.filter_of(callback)
            filter.try(:source_location)&.first&.end_with?("/active_model/secure_password.rb")
          end
        end
      end
    end
  end
end
