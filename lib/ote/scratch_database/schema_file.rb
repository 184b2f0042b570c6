# frozen_string_literal: true

require_relative "../source"
require_relative "portability"

module Ote
  module ScratchDatabase
    # The application's db/schema.rb or db/structure.sql, with those of its other databases.
    module SchemaFile
      class << self
        def paths
          @paths ||= %w[schema.rb structure.sql].map { |name| Dir["db/{,*_}#{name}", base: Source::ROOT] }.find(&:any?)
          @paths or raise SetupError, "there is no db/schema.rb or db/structure.sql. Run `rails db:schema:dump`."
        end

        def load_into(connection)
          Portability.install(connection)
          paths.each do |path|
            Source.blame("#{path} does not load into SQLite") { load_file(File.join(Source::ROOT, path), connection) }
          end
          drop_unmodelled(connection)
        end

        # Where the table is defined, or the first line after that which mentions all of `words`.
        def locate(table, words = [])
          heading, *body = definition(table)
          return paths.first unless heading

          ((mentioning(body, words) if words.any?) || heading).first
        end

        def locate_foreign_key(table, target, column)
          added = lines.select { |_, text| text.match?(/add_foreign_key\W+#{word(table)}\W+#{word(target)}/) }
          (mentioning(added, [column]) || added.first)&.first || locate(table, [column])
        end

        private

        def load_file(path, connection)
          return ActiveRecord::Migration.suppress_messages { load path } if path.end_with?(".rb")

          connection.raw_connection.execute_batch(File.read(path).gsub(/^CREATE TABLE sqlite_\w+\(.*\);$/, ""))
        end

        # No constraint describes partial indexes, expression indexes or triggers, so they would upset generated rows.
        def drop_unmodelled(connection)
          connection.select_rows(<<~SQL).each { |type, name| connection.execute(%(DROP #{type} "#{name}")) }
            SELECT type, name FROM sqlite_master AS item WHERE type = 'trigger' OR type = 'index' AND (
              EXISTS (SELECT 1 FROM pragma_index_list(item.tbl_name) WHERE name = item.name AND partial) OR
              EXISTS (SELECT 1 FROM pragma_index_info(item.name) WHERE name IS NULL))
          SQL
        end

        def definition(table)
          @definitions ||= lines.slice_before { |_, text| text.match?(/create[_ ]table/i) }.to_a
          heading = /create[_ ]table\W+(if not exists\W+)?#{word(table)}/i
          @definitions.find { |(_, text), *| text.match?(heading) }
        end

        def lines
          @lines ||= paths.flat_map do |path|
            File.foreach(File.join(Source::ROOT, path)).with_index(1).map { |text, n| ["#{path}:#{n}", text.scrub] }
          end
        end

        def mentioning(lines, words)
          lines.find { |_, text| words.all? { |name| text.match?(word(name.delete_suffix("_id"), "(_id)?")) } }
        end

        def word(name, suffix = "") = /\b#{Regexp.escape(name)}#{suffix}\b/i
      end
    end
  end
end
