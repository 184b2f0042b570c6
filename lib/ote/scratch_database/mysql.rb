# frozen_string_literal: true

module Ote
  module ScratchDatabase
    # Scratch databases on MySQL or MariaDB.
    class Mysql < Server
      # Access to a database, and to one statement.
      DENIED = [1044, 1142].freeze

      # Extends the driver's connection.
      module WordSearch
        def query(sql, ...) = super((sql.b.match?(/\bAGAINST\b/i) && Native::Sql.mysql_word_search(sql)) || sql, ...)
      end

      def dialect = "mysql"
      def title = "MySQL"
      def home = nil
      def evict(_admin, _name) = nil
      def databases(admin) = admin.select_values("SHOW DATABASES")
      def lock(admin, token) = admin.select_value("SELECT GET_LOCK('ote_#{token}', 0)") == 1
      def insertions(inserts) = inserts.map { "INSERT IGNORE #{_1}" }

      def database_options(admin)
        return "COLLATE #{admin.quote(config["collation"])}" if config["collation"]

        "CHARACTER SET #{admin.quote(config["encoding"] || "utf8mb4")}"
      end

      def missing_privilege(error, admin, prefix)
        return unless DENIED.include?(error.cause.try(:error_number) || error.cause.try(:error_code))

        account = admin.select_value("SELECT CURRENT_USER()").rpartition("@").values_at(0, 2).map { admin.quote(_1) }
        "GRANT ALL ON `#{prefix.gsub("_") { "\\_" }}%`.* TO #{account.join("@")};"
      end

      # What stands between changes of the delimiter is triggers and routines.
      def load_structure(sql)
        statements = sql.gsub(/^DELIMITER ;;$.*?^DELIMITER ;$/m, "").gsub(%r{^(--.*|/\*M!.*|/\*!50013 DEFINER.*)$}, "")
        statements.split(/;$/).compact_blank.each { |statement| @connection.execute(statement) }
      end

      def as_stored(column, value)
        return value unless value.is_a?(String) && column.type == :json

        @connection.select_value("SELECT CAST(CAST(#{@connection.quote(value)} AS JSON) AS CHAR)")
      end

      private

      def prepare(connection) = connection.tap { _1.raw_connection.extend(WordSearch) }

      def copy(_template, tables)
        @tenancy.create.tap do |name|
          connection = self.open(name)
          tables.each { |statement| connection.execute(statement) }
          connection.disconnect!
        end
      end
    end
  end
end
