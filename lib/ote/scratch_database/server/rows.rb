# frozen_string_literal: true

module Ote
  module ScratchDatabase
    class Server
      # Puts the rows of an input into a server's tables, which are stricter than SQLite's about what they hold.
      class Rows
        GENERATED = /\A(ote[a-z]\d+x|-?\d+|[a-z]*)\z/
        TEXT = %i[string text citext binary tsvector].freeze
        ORDINARY = %i[boolean float decimal datetime date].freeze

        def initialize(connection, server)
          @connection = connection
          @server = server
          @columns = Hash.new { |known, table| known[table] = connection.columns(table) }
        end

        def load(tables)
          inserts = tables.filter_map { |table, rows| insertion(table, rows) unless rows.empty? }
          @server.insertions(inserts).each { |sql| @connection.execute(sql) }
        rescue ActiveRecord::StatementInvalid => e
          raise SetupError, "#{@server.title} refuses a generated row (#{e.message.lines.first.strip}). " \
                            "Give that column a `config.sample` or `config.values` in config/ote.rb."
        end

        private

        def insertion(table, rows)
          values = rows.map { |row| "(#{row.zip(@columns[table]).map { literal(table, *_1) }.join(", ")})" }
          "INTO #{@connection.quote_table_name(table)} VALUES #{values.join(", ")}"
        end

        def literal(table, value, column)
          value.nil? ? "NULL" : "'#{@connection.quote_string(fitted(table, value, column).to_s)}'"
        end

        def fitted(table, value, column)
          type = column.try(:array?) ? :array : column.type
          return clamped(value, column) if type == :integer
          return value if TEXT.include?(type) || ORDINARY.include?(type) || !GENERATED.match?(value.to_s)

          Schema::Samples.typed(table, column) || value
        end

        def clamped(value, column)
          bound = 2**(((column.limit || 4) * 8) - 1)
          value.is_a?(Integer) ? value.clamp(-bound, bound - 1) : value
        end
      end
    end
  end
end
