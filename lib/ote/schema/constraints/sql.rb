# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # The fragments of SQL that rules are made of.
      module Sql
        class << self
          def quote(identifier) = Catalog.connection.quote_column_name(identifier)

          def literal(value) = Catalog.connection.quote(value)

          def not_null(column) = "#{quote(column)} IS NOT NULL"

          def not_empty(column) = "#{quote(column)} <> ''"

          def compare(column, operator, value) = "#{quote(column)} #{operator} #{literal(value)}"

          def number?(value) = (value in Integer | Float | BigDecimal) && value.finite?

          # The operator and number for each end of a range that is a number.
          def bounds(range)
            [[">=", range.begin], [range.exclude_end? ? "<" : "<=", range.end]].select { |_, bound| number?(bound) }
          end

          # True or false, and never null.
          def one_of(column, values)
            listed = values.compact.map { |value| literal(value) }
            test = "#{quote(column)} IN (#{listed.join(", ")})" if listed.any?
            return ["#{quote(column)} IS NULL", *test].join(" OR ") if values.include?(nil)

            all(not_null(column), test)
          end

          def all(*conditions)
            return conditions.compact.first unless conditions.compact.many?

            conditions.compact.map { |sql| sql.match?(/\bOR\b/i) ? "(#{sql})" : sql }.join(" AND ")
          end

          def select(table, columns, where = nil)
            ["SELECT #{columns.map { |column| quote(column) }.join(", ")} FROM #{quote(table)}", *where].join(" WHERE ")
          end

          def readable(sql) = sql.gsub(/["`](\w+)["`]/, '\1').squish
        end
      end
    end
  end
end
