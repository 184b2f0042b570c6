# frozen_string_literal: true

require "json"

module Ote
  module Schema
    # The tables and constraints, as the JSON that the extension reads.
    class Declaration
      TYPES = { boolean: "boolean", integer: "integer", float: "real", decimal: "real", string: "text", text: "text",
                citext: "text", datetime: "time", timestamp: "time", timestamptz: "time", date: "date" }.freeze

      def initialize(constraints)
        @constraints = constraints
        listed = constraints.assumed.map(&:rule).grep(Constraints::Rules::Values).map { [_1.table, _1.column] }
        @samples = Samples.derive.merge(constraints.samples).except(*listed)
      end

      def to_json(*)
        tables = Catalog.tables.map { table(_1) }
        JSON.generate({ dialect: Catalog.source.dialect, tables:, cascades: Catalog.tables.flat_map { cascades(_1) },
                        constraints: @constraints.assumed.map(&:to_rule) })
      end

      private

      def table(name)
        { name:, columns: Catalog.columns(name).map { |column| describe(name, column) },
          primary_key: Catalog.primary_key(name), full_text: !Catalog.layout(name).full_text.nil? }
      end

      def type(column, layout)
        (TYPES[column.type] unless column.try(:array?) || layout.documents.include?(column.name)) || "other"
      end

      def describe(table, column)
        layout = Catalog.layout(table)
        name = column.name
        { name:, type: type(column, layout), nullable: column.null, sample: @samples[[table, name]],
          caseless: layout.caseless.include?(name) || nil, collated: (true if column.collation),
          native: layout.native[name], secret: secret?(table, name) }.compact
      end

      # Nil if its name is to decide. `has_secure_token` leaves no other trace than this method.
      def secret?(table, name)
        @constraints.secrets.fetch([table, name]) do
          true if Catalog.models_on(table).any? { _1.method_defined?("regenerate_#{name}") }
        end
      end

      def cascades(table)
        Catalog.layout(table).references.select { %i[cascade nullify].include?(_1.on_delete) }.map do |key|
          { table:, columns: key.columns, parent: key.target, nullifies: key.on_delete == :nullify,
            keys: key.keys.presence || Catalog.primary_key(key.target) }
        end
      end
    end
  end
end
