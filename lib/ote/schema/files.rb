# frozen_string_literal: true

module Ote
  module Schema
    # The application's db/schema.rb or db/structure.sql, with those of its other databases.
    module Files
      class << self
        def paths
          @paths = formats.map { |name| Dir["db/{,*_}#{name}", base: Source::ROOT] }.find(&:any?) unless @loaded
          @paths or raise SetupError, "there is no db/schema.rb or db/structure.sql. Run `rails db:schema:dump`."
        end

        def load_into(backend)
          @loaded = paths.each do |path|
            Source.blame("#{path} does not load into #{backend.title}") { load_file(Source::ROOT + path, backend) }
          end
        end

        # The tables that the files of several databases define.
        def repeated(tables) = tables.select { |table| definitions(table).map { _1[0][0][/.*:/] }.uniq.many? }

        # Where the table is defined, or the first line after that which mentions all of `words`.
        def locate(table, words = [])
          heading, *body = definitions(table).first
          return paths.first unless heading

          ((mentioning(body, words) if words.any?) || heading).first
        end

        def locate_foreign_key(table, target, column)
          added = lines.select { |_, text| text.match?(/add_foreign_key\W+#{word(table)}\W+#{word(target)}/) }
          (mentioning(added, [column]) || added.first)&.first || locate(table, [column])
        end

        private

        def formats
          sql = defined?(Rails) && Rails.try(:application)&.config.try(:active_record)&.schema_format.to_s == "sql"
          %w[schema.rb structure.sql].rotate(sql ? 1 : 0)
        end

        def load_file(path, backend)
          return ActiveRecord::Migration.suppress_messages { load path } if path.end_with?(".rb")

          backend.load_structure(File.read(path, encoding: "bom|utf-8"))
        end

        def definitions(table)
          @definitions ||= lines.slice_before { |_, text| text.match?(/create[_ ]table/i) }.to_a
          heading = /create[_ ]table\W+(if not exists\W+)?(\w+\.\W?)?#{word(table)}/i
          @definitions.select { |(_, text), *| text.match?(heading) }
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
