# frozen_string_literal: true

module Ote
  module ScratchDatabase
    class Server
      # Reads the layout of each table and view, and puts a plain table in its place. That has the same columns and
      # keys, and no foreign key, check, trigger or narrow type that would reject or alter generated rows.
      class Flattening
        # Others may read columns, or sequences that are dropped.
        HARMLESS_DEFAULT = /\A(now\(\)|current_(timestamp|date)(\(\d?\))?|[\w.]*uuid\w*\(\))\z/i

        def initialize(connection)
          @connection = connection
        end

        # The layouts by name, and the statements that make the tables.
        def call
          views = @connection.views & names
          layouts = names.to_h { |name| [name, layout(name, views.include?(name))] }
          statements = layouts.values.map { |layout| definition(layout) }
          drop(views, layouts.keys - views)
          statements.each { |statement| @connection.execute(statement) }
          [layouts, statements]
        end

        private

        def names = Schema::Layout.names(@connection)

        def layout(name, view)
          known = view ? {} : Schema::Layout.constraints(name, @connection)
          Schema::Layout.of(name, view:, **known).tap { |layout| describe(layout, @connection.columns(name)) }
        end

        def definition(layout)
          columns = @connection.columns(layout.name).map do |column|
            [quote(column.name), type(column), ("NOT NULL" unless column.null), default(column)].compact.join(" ")
          end
          key = @connection.primary_keys(layout.name)
          columns << "PRIMARY KEY (#{quote(*key)})" if key.any?
          create(layout, columns)
        end

        def default(column)
          return if column.try(:virtual?)
          return "DEFAULT #{@connection.quote(column.default)}" unless column.default.nil?

          "DEFAULT #{column.default_function}" if HARMLESS_DEFAULT.match?(column.default_function)
        end

        def quote(*names) = names.map { |name| @connection.quote_column_name(name) }.join(", ")
      end
    end
  end
end
