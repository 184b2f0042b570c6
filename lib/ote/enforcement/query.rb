# frozen_string_literal: true

module Ote
  module Enforcement
    # A statement, and where it was sent. It keeps no connection, which another thread may have later.
    class Query
      attr_reader :sql, :place

      # `sent` has the binds as the database gets them, if they have been worked out.
      def initialize(connection, sql, binds, sent = nil)
        @place = Place.new(connection)
        @sql = sql
        @binds = binds
        @sent = sent if sent.is_a?(Array) && sent.size == binds.size
      end

      def values = @values ||= @sent || @binds.map { _1.is_a?(ActiveModel::Attribute) ? _1.value_for_database : _1 }

      def key = @key ||= [place.pool, place.search_path, sql, values]

      def repeat = place.pool&.with_connection { |connection| connection.exec_query(sql, "Ote", @binds) }
    end
  end
end
