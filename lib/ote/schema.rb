# frozen_string_literal: true

require "json"
require_relative "catalog"
require_relative "samples"

module Ote
  # The tables and constraints, as the JSON that the extension reads.
  class Schema
    TYPES = { boolean: "boolean", integer: "integer", float: "real", decimal: "real", string: "text", text: "text",
              datetime: "time", date: "date" }.freeze

    def initialize(constraints)
      @constraints = constraints
      @samples = Samples.derive.merge(constraints.samples)
    end

    def to_json(*)
      tables = Catalog.tables.map do |name|
        { name:, columns: Catalog.columns(name).map { |column| describe(name, column) },
          primary_key: Catalog.primary_key(name) }
      end
      JSON.generate({ dialect: "sqlite", tables:, constraints: @constraints.assumed.map(&:to_rule) })
    end

    private

    def describe(table, column)
      { name: column.name, type: TYPES.fetch(column.type, "other"), nullable: column.null,
        sample: @samples[[table, column.name]] }.compact
    end
  end
end
