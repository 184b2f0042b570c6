# frozen_string_literal: true

require "active_record"
require_relative "../compatibility"
require_relative "../hook"
require_relative "history"

module Ote
  module Enforcement
    # Shows the guard each statement before it runs, and each result before the application gets it.
    module Adapter
      # For each kind of adapter. One that lacks it is still checked, but its rows allow nothing.
      module Results
        %i[select_all exec_query].each do |name|
          define_method(name) do |*arguments, **options|
            guard = Enforcement.current or next super(*arguments, **options)

            guard.reading { super(*arguments, **options) }
          end
        end
      end

      class << self
        def install(kinds = [])
          base = ActiveRecord::ConnectionAdapters::AbstractAdapter
          Hook.attach(base, self, optional: %i[async_enabled? lookup_sql_cache]) unless base <= self
          kinds.each { |kind| Hook.attach(kind, Results) unless kind <= Results }
        end
      end

      # Another thread would run the query, outside the block.
      def async_enabled? = !Enforcement.current && super

      private

      # Every statement passes here.
      def log(*statement, **)
        Enforcement.current&.check(History::Query.new(self, *Compatibility.logged(*statement)))
        super
      end

      def cache_sql(sql, _name, binds)
        (guard = Enforcement.current) ? guard.reading(History::Query.new(self, sql, binds)) { super } : super
      end

      def lookup_sql_cache(*) = (super unless Enforcement.current)
    end
  end
end
