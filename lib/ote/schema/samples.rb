# frozen_string_literal: true

module Ote
  module Schema
    # What generated rows hold in the columns that the application, or its database, must be able to parse.
    module Samples
      UUID = "00000000-0000-4000-8000-000000000001"
      PASSWORD = "password"
      DEVISE = "encrypted_password"
      # By the name of the column's type.
      TYPED = { /json_array/i => "[]", /range\z/ => "empty", /\Ahstore\z/ => "", /\Ainterval/ => "PT1H",
                /\Atime(\(| |\z)/ => "12:00:00", /\Apoint\z/ => "(0,0)", /\A(inet|cidr)\z/ => "192.0.2.1" }.freeze

      class << self
        # By table and column.
        def derive
          columns = Catalog.tables.flat_map { |table| [table].product(Catalog.columns(table)) }
          columns.to_h { |table, it| [[table, it.name], modelled(table, it) || typed(table, it)] }.compact
        end

        def typed(table, column)
          return "{}" if column.try(:array?)

          layout = Catalog.layout(table)
          type = layout.documents.include?(column.name) ? "json" : layout.native.fetch(column.name, column.sql_type)
          TYPED.find { |pattern, _| pattern.match?(type) }&.last || other(table, column, type)
        end

        private

        def other(table, column, type)
          case type
          when /json/i then column.default || "{}"
          when /uuid/i then UUID unless identifies?(table, column.name)
          end
        end

        def modelled(table, column)
          models = Catalog.models_on(table)
          return digest if models.any? { |model| password?(model, column.name) }

          serialized(column, models.map { |model| model.type_for_attribute(column.name) })
        end

        def serialized(column, types)
          coder = types.grep(ActiveRecord::Type::Serialized).first&.coder
          return column.default.presence || empty_dump(coder) if coder

          "{}" if column.type.in?(%i[text string]) && types.any?(ActiveRecord::Type::Json)
        end

        def password?(model, name)
          # Devise loads BCrypt with its encryptor.
          return model.method_defined?(:valid_password?) && "Devise::Encryptor".safe_constantize if name == DEVISE

          name.end_with?("_digest") && model.method_defined?("authenticate_#{name.delete_suffix("_digest")}")
        end

        # The salt is fixed, so that inputs are the same from one extraction to the next.
        def digest = @digest ||= BCrypt::Engine.hash_secret(PASSWORD, "$2a$04$#{"." * 22}")

        # A coder of the application's own may take neither nil nor a hash.
        def empty_dump(coder)
          dump = coder.dump(coder.load(nil) || {})
          dump.is_a?(String) ? dump : dump.to_json
        rescue StandardError
          nil
        end

        # One value for all rows would make distinct rows the same.
        def identifies?(table, name)
          layout = Catalog.layout(table)
          keys = [Catalog.primary_key(table), *layout.keys, *layout.references.map(&:columns)]
          name.end_with?("_id") || keys.flatten.include?(name)
        end
      end
    end
  end
end
