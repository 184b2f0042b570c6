# frozen_string_literal: true

module Ote
  module ScratchDatabase
    # Scratch databases on PostgreSQL 13 or later.
    class Postgresql < Server
      def dialect = "postgresql"
      def title = "PostgreSQL"
      def home = "postgres"
      def database_options(admin) = config["template"] ? "TEMPLATE #{admin.quote_column_name(config["template"])}" : ""
      def databases(admin) = admin.select_values("SELECT datname FROM pg_database")
      def lock(admin, token) = admin.select_value("SELECT pg_try_advisory_lock(#{token.hex})")
      def insertions(inserts) = inserts.map { "INSERT #{_1} ON CONFLICT DO NOTHING" }.join("; ").presence.then { [*_1] }

      # `DROP DATABASE … WITH (FORCE)` fails while autovacuum is at work, unless a superuser asks.
      def evict(admin, name)
        admin.execute("SELECT pg_terminate_backend(pid) FROM pg_stat_activity " \
                      "WHERE datname = #{admin.quote(name)} AND usename = session_user")
      end

      def missing_privilege(error, admin, _prefix)
        return unless error.cause.is_a?(PG::InsufficientPrivilege)

        "ALTER ROLE #{admin.quote_column_name(admin.select_value("SELECT current_user"))} CREATEDB;"
      end

      # Lines that start with a backslash are for psql.
      def load_structure(sql) = @connection.raw_connection.exec(sql.gsub(/^\\(un)?restrict .*$/, ""))

      def as_stored(column, value)
        return value unless value.is_a?(String) && column.type == :jsonb

        @connection.select_value("SELECT CAST(CAST(#{@connection.quote(value)} AS jsonb) AS text)")
      end

      private

      def copy(template, _tables) = @tenancy.create(%(TEMPLATE "#{template.gsub('"', '""')}"))

      # With no statistics, the planner takes tables to be large enough to compile queries for.
      def prepare(connection) = connection.tap { _1.execute("SET jit = off; SET synchronous_commit = off") }
    end
  end
end
