# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # The constraints of config/ote.rb. Each call is checked as it is made, so that an error names its line.
      # A `subject` is a model or the name of a table.
      class Written
        attr_reader :list, :samples, :drops, :secrets

        def initialize
          @list = []
          @samples = {}
          @drops = {}
          @secrets = {}
        end

        def unique(subject, *columns, where: nil)
          about(subject) { |it| Rules::Unique.new(it.table, it.columns(columns), where && sql(where)) }
        end

        def not_null(subject, *columns)
          about(subject) { |it| Rules::Check.new(it.table, Sql.all(*it.columns(columns).map { Sql.not_null(_1) })) }
        end

        def check(subject, condition) = about(subject) { |it| Rules::Check.new(it.table, sql(condition)) }

        def contained(subset, superset) = add(Rules::Contained.new(sql(subset), sql(superset)))

        def values(subject, column, values)
          Source.mistake!("list the values in an array of at least one.") unless values in [_, *]
          about(subject) do |it|
            name = it.column(column)
            Rules::Values.new(it.table, name, values.map { |value| it.stored(name, value) }.uniq)
          end
        end

        def rows(subject, rows)
          Source.mistake!("list the rows in an array of hashes.") unless rows.is_a?(Array) && rows.all?(Hash)
          about(subject) do |it|
            stored = rows.map { |row| row.to_h { |name, value| [it.column(name), it.stored(name.to_s, value)] } }
            Rules::Rows.new(it.table, stored)
          end
        end

        def sample(subject, column, value)
          it = Subject.new(subject)
          samples[[it.table, it.column(column)]] = it.stored(column.to_s, value)
        end

        def secret(subject, *columns) = note_secrecy(Subject.new(subject), columns, true)
        def not_secret(subject, *columns) = note_secrecy(Subject.new(subject), columns, false)

        def drop(*ids) = ids.flatten.each { |id| drops[id.to_s] = Source.locate }

        private

        def note_secrecy(subject, columns, secret)
          subject.columns(columns).each { secrets[[subject.table, _1]] = secret }
        end

        def about(subject) = Subject.new(subject).then { |it| add(it.restrict(yield(it))) }

        def add(rule) = list << Constraint.new(rule:, source: Source.locate || "config/ote.rb")

        def sql(query)
          text = query.respond_to?(:to_sql) ? query.to_sql : query
          return text if text.is_a?(String) && text.present?

          Source.mistake!("expected SQL or a relation, not #{query.inspect}.")
        end
      end
    end
  end
end
