# frozen_string_literal: true

module Ote
  module ScratchDatabase
    class Mysql < Server
      # Plain tables in MySQL or MariaDB.
      class Flattening < Server::Flattening
        WIDENED = { integer: "bigint", float: "double", decimal: "decimal(40, 10)" }.freeze
        LISTED = /\A(enum|set)\(/
        # Room for generated text.
        SHORTEST = 40
        DOCUMENT = /\Ajson_valid\(`(.+)`\)\z/

        private

        def describe(layout, columns)
          layout.caseless = columns.select { _1.collation&.end_with?("_ci") }.map(&:name)
          layout.options = columns.select { _1.sql_type.start_with?("enum(") }.to_h { [_1.name, labels(_1)] }
          separate_documents(layout)
        end

        # MariaDB's JSON is text with a check.
        def separate_documents(layout)
          documents, layout.checks = layout.checks.partition { DOCUMENT.match?(_1.expression) }
          layout.documents = documents.map { _1.expression[DOCUMENT, 1] }
        end

        def labels(column) = column.sql_type.scan(/'((?:[^']|'')*)'/).flatten.map { _1.gsub("''", "'") }

        def type(column)
          type = WIDENED[column.type] || column.sql_type.sub(/\Atimestamp/, "datetime")
          type = "varchar(255)" if LISTED.match?(type)
          type = type.sub(/\A(?:var)?(char|binary)\((\d+)\)/) { "var#{$1}(#{[$2.to_i, SHORTEST].max})" } # rubocop:disable Style/PerlBackrefs
          column.collation ? "#{type} COLLATE #{column.collation}" : type
        end

        def default(column) = column.auto_increment? ? "AUTO_INCREMENT" : super

        # A unique index keeps its lengths, since one on the whole of long text is not allowed.
        def create(layout, columns)
          indexes = layout.view ? [] : Schema::Layout.unique_indexes(layout.name, @connection)
          keys = indexes.map { |index| "UNIQUE (#{parts(index).join(", ")})" }
          "CREATE TABLE #{quote(layout.name)} (#{[*columns, *keys].join(", ")}) " \
            "ENGINE = InnoDB AUTO_INCREMENT = #{Native::Exploration::FIRST_NEW_ID + 1}"
        end

        def parts(index)
          index.columns.map do |name|
            length = index.lengths.is_a?(Hash) ? index.lengths[name] : index.lengths
            length ? "#{quote(name)}(#{length})" : quote(name)
          end
        end

        def drop(views, tables)
          @connection.execute("SET foreign_key_checks = 0")
          @connection.execute("DROP VIEW #{quote(*views)}") if views.any?
          @connection.execute("DROP TABLE #{quote(*tables)}") if tables.any?
        end
      end
    end
  end
end
