# frozen_string_literal: true

module Ote
  module Enforcement
    # Asks the database what it does by itself when a table is written. `reactions.rs` says what each list means.
    #
    # Active Record does not report a foreign key's `SET DEFAULT`, so that counts as a trigger on its parent.
    module Reactions
      SQLITE = {
        triggering: <<~SQL,
          SELECT tbl_name FROM (SELECT * FROM sqlite_master UNION ALL SELECT * FROM sqlite_temp_master)
          WHERE type IN ('trigger', 'view')
            OR type = 'table' AND (sql LIKE '%CONFLICT%REPLACE%' OR rootpage = 0 AND sql NOT LIKE '%USING fts%')
          UNION SELECT link."table" FROM sqlite_master AS item, pragma_foreign_key_list(item.name) AS link
          WHERE item.type = 'table' AND 'SET DEFAULT' IN (link.on_delete, link.on_update)
        SQL
        derived: "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND rootpage = 0",
        computed: <<~SQL
          SELECT name FROM sqlite_master AS item WHERE type = 'table'
            AND CASE WHEN rootpage > 0 THEN EXISTS (SELECT 1 FROM pragma_table_xinfo(item.name) WHERE hidden > 1) END
        SQL
      }.freeze

      # By name in any schema, since a block may change its search path.
      UNUSUAL = <<~SQL
        SELECT relname FROM pg_class WHERE relnamespace <> 'information_schema'::regnamespace AND
          (relkind IN ('v', 'f', 'p') OR EXISTS (SELECT 1 FROM pg_inherits WHERE pg_class.oid IN (inhrelid, inhparent)))
      SQL
      POSTGRESQL = {
        triggering: <<~SQL,
          #{UNUSUAL} OR relhasrules OR oid IN (SELECT tgrelid FROM pg_trigger WHERE NOT tgisinternal)
            OR oid IN (SELECT confrelid FROM pg_constraint WHERE 'd' IN (confdeltype, confupdtype)
                       OR NOT pg_table_is_visible(conrelid)
                       AND (confdeltype NOT IN ('a', 'r') OR confupdtype NOT IN ('a', 'r')))
        SQL
        derived: "#{UNUSUAL} OR relrowsecurity",
        computed: "SELECT table_name FROM information_schema.columns WHERE is_generated = 'ALWAYS'"
      }.freeze

      OWN = "SELECT table_name FROM information_schema.tables WHERE table_schema = DATABASE()"
      FOREIGN = "#{OWN} AND COALESCE(engine, 'view') NOT IN ('InnoDB', 'MyISAM', 'Aria')".freeze
      GRANTED = "privilege_type = 'TRIGGER' AND REPLACE(grantee, '''', '') = CURRENT_USER()"
      MYSQL = {
        # It hides triggers from a user who may not make them, and any table may then have one.
        triggering: <<~SQL,
          #{FOREIGN} UNION SELECT event_object_table FROM information_schema.triggers
          UNION SELECT referenced_table_name FROM information_schema.referential_constraints
            WHERE 'SET DEFAULT' IN (delete_rule, update_rule)
          UNION #{OWN}
            AND NOT EXISTS (SELECT 1 FROM information_schema.user_privileges WHERE #{GRANTED})
            AND NOT EXISTS (SELECT 1 FROM information_schema.schema_privileges
                            WHERE #{GRANTED} AND DATABASE() LIKE table_schema)
        SQL
        derived: FOREIGN,
        computed: <<~SQL
          SELECT table_name FROM information_schema.columns
          WHERE table_schema = DATABASE() AND LOWER(extra) REGEXP 'on update|virtual|stored'
        SQL
      }.freeze

      QUERIES = { "sqlite" => SQLITE, "postgresql" => POSTGRESQL, "mysql" => MYSQL }.freeze

      class << self
        def all
          tables = Schema::Catalog.tables
          connections = tables.map { Schema::Catalog.connection(_1) }.uniq
          lists = QUERIES.fetch(Schema::Catalog.source.dialect.to_s)
                         .transform_values { |sql| connections.flat_map { _1.select_values(sql) } }
          lists.merge(references: tables.flat_map { references(_1) })
        end

        private

        # A layout has only the keys that always hold, and a scratch database has none of its own.
        def references(table)
          live = Schema::Catalog.connection(table).foreign_keys(table).map do |key|
            { parent: key.to_table, keys: [*key.primary_key], on_delete: key.on_delete, on_update: key.on_update }
          end
          laid_out = Schema::Catalog.layout(table).references.map do |key|
            { parent: key.target, keys: key.keys, on_delete: key.on_delete }
          end
          (live + laid_out).map { _1.merge(table:) }
        end
      end
    end
  end
end
