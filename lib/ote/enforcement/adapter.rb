# frozen_string_literal: true

require "active_record"

module Ote
  module Enforcement
    # Shows the guard each statement before it runs, and each result before the application gets it.
    module Adapter
      # For each kind of adapter. One that lacks it is still checked, but its rows allow nothing.
      module Results
        def select_all(...) = (guard = Context.guard) ? guard.reader.reading { super(...) } : super(...)
        def exec_query(...) = (guard = Context.guard) ? guard.reader.reading { super(...) } : super(...)

        def insert(arel, name = nil, key = nil, *rest, **options)
          super.tap { |made| Context.guard&.reader&.inserted(Array(options[:returning] || key).zip(Array(made))) }
        end
      end

      def self.install(kinds)
        base = ActiveRecord::ConnectionAdapters::AbstractAdapter
        Hook.attach(base, self, optional: %i[async_enabled? lookup_sql_cache]) unless base <= self
        kinds.each { |kind| Hook.attach(kind, Results) unless kind <= Results }
        Context.install
      end

      # The application would get its rows outside the block.
      def async_enabled? = !Context.guard && super

      private

      # Every statement passes here.
      def log(*statement, **)
        Context.guard&.reader&.check(Query.new(self, *Compatibility.logged(*statement)))
        super
      rescue ActiveRecord::StatementInvalid
        # The database may have rolled the transaction back by itself, as after a deadlock.
        Context.guard&.history&.change
        raise
      end

      def cache_sql(sql, _name, binds)
        (guard = Context.guard) ? guard.reader.reading(Query.new(self, sql, binds)) { super } : super
      end

      def lookup_sql_cache(*) = (super unless Context.guard)
    end
  end
end
