# frozen_string_literal: true

module Ote
  module Tracing
    # Reports each statement of the scratch database's connection, and puts terms on what comes back.
    module Adapter
      # Every statement that passes through a hook runs muted. This hears of the others, such as writes.
      module Bypass
        class << self
          def start(_name, _id, event)
            return unless Tracing.run

            values = Adapter.values(event[:binds] || [])
            Tracer.record_bypass(Terms.concrete(event[:sql]), values.map { Terms.native(_1) },
                                 values.map { Terms.of(_1) }, "it took a way through Active Record that is not traced")
          end

          def finish(*) = nil
        end
      end

      # For `query_value` and its kin.
      module TextQueries
        def query(sql, name = nil, **) = Tracing.run ? exec_query(sql, name).rows : super
        def query_all(sql, name = "SCHEMA", **) = Tracing.run ? exec_query(sql, name) : super
      end

      class << self
        def install
          kind = ScratchDatabase.connection.class
          Hook.attach(kind, self, optional: %i[cast_bound_value])
          Hook.attach(kind, TextQueries, optional: Compatibility::TEXT_QUERIES)
          ActiveSupport::Notifications.subscribe("sql.active_record", Bypass)
        end

        def values(binds) = binds.map { |bind| value(bind) }
        def value(bind) = bind.is_a?(ActiveModel::Attribute) ? bind.value_for_database : bind
      end

      # Every read of a model or a relation comes here. One that is asynchronous runs at once.
      def select_all(arel, name = nil, binds = [], **options)
        return super unless Tracing.run

        sql, binds, preparable = ote_compile(arel, binds) { return super }
        plain = options.except(:async).merge(preparable: options[:preparable] || preparable)
        result = ote_trace(sql, binds) { |text, count| super(text, name, binds.first(count), **plain) }
        options[:async] ? Compatibility.finished(result) : result
      end

      def exec_query(sql, name = "SQL", binds = [], **options)
        return super unless Tracing.run

        ote_trace(sql, binds) { |text, count| super(text, name, binds.first(count), **options) }
      end

      def execute(sql, *rest, **options)
        return super unless Tracing.run

        plain = []
        result = ote_trace(sql, []) do |text, _, traced|
          traced ? exec_query(text) : (plain << super(sql, *rest, **options))
        end
        plain.fetch(0) { DriverResult.of(result) }
      end

      def raw_connection
        if Tracing.run && Tracer.called_directly?
          Tracer.record_bypass("SELECT", [], [],
                               "the application takes the driver's own connection, which is not traced")
        end
        super
      end

      # The comment tells the recorder which term the literal stands for.
      def quote(value)
        value = Adapter.value(value)
        term = Terms.of(value) or return super(Terms.concrete(value))

        "/*ote:#{term}*/#{Tracing.muted { super(Terms.concrete(value)) }}"
      end

      # For MySQL, Active Record turns the number for a `?` into text.
      def cast_bound_value(value) = value.is_a?(Numeric) && Terms.of(value) ? value : super

      def type_cast(value, *rest) = Tracing.muted { super(Terms.concrete(value), *rest) }

      private

      # Yields if a value is out of its column's range. Active Record then finds no row, and asks no database.
      def ote_compile(arel, binds)
        to_sql_and_binds(arel_from_relation(arel), binds).tap { |_, bound| Adapter.values(bound) }
      rescue ::RangeError
        yield
      end

      def ote_trace(sql, binds)
        values = Adapter.values(binds)
        sql = Terms.concrete(sql)
        result = nil
        traced = Tracer.record_query(sql, values.map { ote_bind(_1) }, values.map { Terms.of(_1) }) do |text, count|
          ote_rows(result = ote_renamed(Tracing.muted { yield text, count, true }, result))
        end
        traced ? TracedResult.build(result, *traced) : Tracing.muted { yield sql, binds.size, false }
      end

      # A stand-in is run after the real query, whose names its columns take.
      def ote_renamed(rows, real) = real ? TracedResult.like(real, rows.rows) : rows

      # The drivers of servers give times and decimals as objects.
      def ote_rows(result)
        adapter_name == "SQLite" ? result.rows : result.rows.map { |row| row.map { |value| Terms.native(value) } }
      end

      def ote_bind(value) = [true, false].include?(value) ? value : Terms.native(value) || type_cast(value)
    end
  end
end
