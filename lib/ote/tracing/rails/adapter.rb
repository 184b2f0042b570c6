# frozen_string_literal: true

require_relative "traced_result"

module Ote
  module Tracing
    # Reports each statement of the scratch database's connection, and puts terms on what comes back.
    module Adapter
      # Active Record 7.1 moved the work of `exec_query` to an internal method.
      QUERY = ActiveRecord.version >= Gem::Version.new("7.1") ? :internal_exec_query : :exec_query

      def self.install = ScratchDatabase.connection.class.prepend(self)

      define_method(QUERY) do |sql, name = "SQL", binds = [], **options|
        next super(sql, name, binds, **options) unless Tracing.run

        ote_trace(sql, binds) { |text, count| super(text, name, binds.first(count), **options) }
      end

      def execute(sql, *, **)
        return super unless Tracing.run

        plain = nil
        result = ote_trace(sql, []) do |text, _, traced|
          traced ? public_send(QUERY, text, "SQL") : (plain = super(sql))
        end
        plain || result.to_a
      end

      # The comment tells the recorder which term the literal stands for.
      def quote(value)
        term = Terms.of(value) or return super(Terms.concrete(value))

        "/*ote:#{term}*/#{Tracing.muted { super(Terms.concrete(value)) }}"
      end

      def type_cast(value, *rest) = Tracing.muted { super(Terms.concrete(value), *rest) }

      private

      def ote_trace(sql, binds)
        values = ote_values(binds)
        sql = Terms.concrete(sql)
        result = nil
        traced = Tracer.record_query(sql, values.map { ote_bind(_1) }, values.map { Terms.of(_1) }) do |text, count|
          (result = ote_renamed(Tracing.muted { yield text, count, true }, result)).rows
        end
        traced ? TracedResult.build(result, *traced) : Tracing.muted { yield sql, binds.size, false }
      end

      # A stand-in is run after the real query, whose names its columns take.
      def ote_renamed(rows, real) = real ? ActiveRecord::Result.new(real.columns, rows.rows, real.column_types) : rows

      def ote_values(binds)
        binds.map { |bind| bind.respond_to?(:value_for_database) ? bind.value_for_database : bind }
      end

      def ote_bind(value) = [true, false].include?(value) ? value : Terms.native(value) || type_cast(value)
    end
  end
end
