# frozen_string_literal: true

require_relative "catalog"

module Ote
  # What generated rows hold in the columns that the application must be able to parse.
  module Samples
    UUID = "00000000-0000-4000-8000-000000000001"

    class << self
      # By table and column.
      def derive
        columns = Catalog.tables.flat_map { |table| [table].product(Catalog.columns(table)) }
        columns.to_h { |table, column| [[table, column.name], serialized(table, column) || typed(table, column)] }
               .compact
      end

      private

      def serialized(table, column)
        types = Catalog.models_on(table).map { |model| model.type_for_attribute(column.name) }
        coder = types.grep(ActiveRecord::Type::Serialized).first&.coder
        coder && (column.default.presence || empty_dump(coder))
      end

      # A coder of the application's own may take neither nil nor a hash.
      def empty_dump(coder)
        dump = coder.dump(coder.load(nil) || {})
        dump.is_a?(String) ? dump : dump.to_json
      rescue StandardError
        nil
      end

      def typed(table, column)
        case column.sql_type
        when /json_array/i then "[]"
        when /json/i then column.default || "{}"
        when /uuid/i then UUID unless identifies?(table, column.name)
        end
      end

      # One value for all rows would make distinct rows the same.
      def identifies?(table, name)
        connection = Catalog.connection
        name.end_with?("_id") || Catalog.primary_key(table).include?(name) ||
          connection.indexes(table).any? { |index| index.unique && index.columns.include?(name) } ||
          connection.foreign_keys(table).any? { |key| key.column == name }
      end
    end
  end
end
