# frozen_string_literal: true

module Ote
  class Project
    class Fingerprint
      # A schema.rb, with the definition of each table apart from the rest. What Rails did not write stays in the rest.
      class SchemaText
        TABLE = /^( *)create_table "(\w+)"[^\n]* do \|t\|\n(?: +t\.[^\n]*\n)*\1end\n/n
        VERSION = /\(version: [\d_]+\)/n

        attr_reader :rest

        # By path.
        def self.all = Schema::Files.paths.grep(/\.rb\z/).index_with { new(Digests.read(_1).to_s) }

        def initialize(text)
          @tables = {}
          @rest = text.b.sub(VERSION, "").gsub(TABLE) do |definition|
            Regexp.last_match(2).tap { |name| (@tables[name] ||= []) << definition }
          end
        end

        def of(tables) = @tables.values_at(*tables)
      end
    end
  end
end
