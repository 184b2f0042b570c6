# frozen_string_literal: true

require "digest"

module Ote
  module ScratchDatabase
    # Lets a schema.rb that was dumped from PostgreSQL or MySQL load into SQLite.
    module Portability
      # Rails reads "uuid_text" as text and "json_array" as JSON, and the names still tell what the columns hold.
      TYPES = {
        jsonb: :json, hstore: :json, uuid: :uuid_text, serial: :integer, bigserial: :integer, oid: :integer,
        unsigned_integer: :integer, unsigned_bigint: :integer, timestamptz: :datetime, money: :decimal,
        **%i[citext enum inet cidr macaddr interval ltree tsvector xml].to_h { |type| [type, :string] },
        **%i[tinytext mediumtext longtext].to_h { |type| [type, :text] },
        **%i[tinyblob mediumblob longblob].to_h { |type| [type, :binary] }
      }.freeze
      COLUMN_OPTIONS = %i[null default limit precision scale primary_key index].freeze

      # Extends the `t` of `create_table`.
      module Columns
        TYPES.each_key do |type|
          define_method(type) { |*names, **options| names.each { |name| column(name, type, **options) } }
        end

        def column(name, type, **options)
          type = options[:type] if type == :virtual
          type = options[:array] ? :json_array : TYPES.fetch(type.to_sym, type)
          options.delete(:default) if options[:default].is_a?(Proc)
          collation = options[:collation].to_s.casecmp?("nocase") ? { collation: "NOCASE" } : {}
          super(name, type, **options.slice(*COLUMN_OPTIONS), **collation)
        end

        def virtual(name, **options) = column(name, :virtual, **options)
        def unique_constraint(columns, **) = index(columns, unique: true)
        def exclusion_constraint(*, **) = nil
      end

      # Extends the connection.
      module Statements
        def create_enum(*, **) = nil
        def create_schema(*, **) = nil

        # Older rows may break a key that was never validated.
        def add_foreign_key(from, to, **options)
          super(from, to, **options.slice(:column, :primary_key)) unless options[:validate] == false
        end

        def create_table(name, **options)
          options = options.slice(:id, :primary_key, :force)
          options[:id] = options[:id].fetch(:type, :primary_key) if options[:id].is_a?(Hash)
          options[:id] = TYPES.fetch(options[:id], options[:id]) if options.key?(:id)
          super(name, **options) { |table| yield table.extend(Columns) if block_given? }
        end

        # Only a unique index on plain columns says anything about the data. MySQL lets tables share an index's name.
        def add_index(table, columns, **options)
          return if !options[:unique] || options[:where] || Array(columns).any?(/\W/)

          name = "unique_#{Digest::SHA256.hexdigest([table, columns].join(" "))[0, 20]}"
          super(table, columns, unique: true, name:, if_not_exists: true)
        end
      end

      # Drops a check that is written in another dialect, or was never validated.
      module Checks
        def check_constraint(expression, **options)
          return if options[:validate] == false

          names = columns.map { |column| "NULL AS #{ScratchDatabase.connection.quote_column_name(column.name)}" }
          ScratchDatabase.connection.execute("SELECT #{expression} FROM (SELECT #{names.join(", ")})")
          super(expression, **options.slice(:name))
        rescue ActiveRecord::StatementInvalid
          nil
        end
      end
      Columns.include(Checks)
    end
  end
end
