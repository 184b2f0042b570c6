# frozen_string_literal: true

module Ote
  module ScratchDatabase
    class Postgresql < Server
      # Plain tables in PostgreSQL.
      class Flattening < Server::Flattening
        SEQUENCE = "ote_new_ids"
        WIDENED = { string: "varchar", float: "double precision", decimal: "numeric", money: "numeric" }.freeze
        # Any other type is held as text.
        KEPT = %i[boolean text citext date datetime timestamp timestamptz binary json jsonb hstore time interval
                  tsvector point daterange numrange tsrange tstzrange int4range int8range].freeze

        private

        def describe(layout, columns)
          plain = columns.reject(&:array?)
          layout.caseless = plain.select { _1.type == :citext }.map(&:name)
          layout.native = plain.reject { own_type(_1) }.to_h { [_1.name, _1.sql_type] }
          layout.options = enums(plain)
        end

        def enums(columns) = columns.select { _1.type == :enum }.to_h { [_1.name, labels(_1)] }

        def labels(column)
          sql = "SELECT enumlabel FROM pg_enum WHERE enumtypid = #{column.oid} ORDER BY enumsortorder"
          @connection.select_values(sql)
        end

        def type(column) = "#{own_type(column) || "varchar"}#{"[]" if column.array?}"

        def own_type(column)
          return column.limit == 8 ? "bigint" : "integer" if column.type == :integer

          WIDENED[column.type] || (column.sql_type if KEPT.include?(column.type))
        end

        def default(column)
          counts = column.default_function&.start_with?("nextval(") || column.try(:identity?)
          counts ? "DEFAULT nextval('#{SEQUENCE}')" : super
        end

        def create(layout, columns)
          keys = layout.keys.uniq.map { |key| "UNIQUE (#{quote(*key)})" }
          "CREATE UNLOGGED TABLE #{quote(layout.name)} (#{[*columns, *keys].join(", ")})"
        end

        def drop(views, tables)
          stored = @connection.select_values("SELECT matviewname FROM pg_matviews")
          views.each do |view|
            @connection.execute("DROP #{"MATERIALIZED" if stored.include?(view)} VIEW IF EXISTS #{quote(view)} CASCADE")
          end
          @connection.execute("DROP TABLE IF EXISTS #{quote(*tables)} CASCADE") if tables.any?
          @connection.execute("CREATE SEQUENCE #{SEQUENCE} START #{Native::Exploration::FIRST_NEW_ID + 1}")
        end

        # Tables and views that belong to extensions, such as pg_stat_statements, are not the application's.
        def names
          super - @connection.select_values(<<~SQL)
            SELECT relname FROM pg_class, pg_depend
            WHERE classid = 'pg_class'::regclass AND objid = pg_class.oid AND deptype = 'e'
          SQL
        end
      end
    end
  end
end
