# frozen_string_literal: true

module Ote
  class Handler
    class Undeclared
      # The keys that a hash in a request could have, where the application takes any. Only a model says which.
      module Forms
        # A document with no known members takes any.
        MEMBER = "key"

        class << self
          def model(name)
            model = name.to_s.delete_suffix("_attributes").classify.safe_constantize if name.to_s.match?(/\A[a-z]/)
            model if Schema::Catalog.models.include?(model)
          end

          # For a name such as `user` or `account[settings]`. Nil if it is neither that of a model nor of its column.
          def keys(name)
            *, owner, key = nil, *name.scan(/[^\[\]]+/)
            return members(model(owner), key) if model(owner)&.column_names&.include?(key)

            model(key)&.then { _1.column_names - [_1.primary_key] }
          end

          # Those of a form with no name. A page also takes all of its parameters, to make links.
          def bare(request, method)
            keys(request.path_parameters[:controller].to_s) if method == :permit! || !request.get?
          end

          private

          # Reading a document can fill in its defaults.
          def members(model, column)
            (@members ||= {})[[model, column]] ||= begin
              default = model.new.tap { _1.public_send(column) }[column]
              [*model.stored_attributes[column.to_sym], *default.try(:keys)].map(&:to_s).uniq.presence || [MEMBER]
            end
          end
        end
      end
    end
  end
end
