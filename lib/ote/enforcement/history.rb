# frozen_string_literal: true

module Ote
  module Enforcement
    # The queries whose rows a block has read, so that they can be read again once a write has made them stale.
    class History
      MOST = 100

      # `sent` has the binds as the database gets them, if they have been worked out.
      Query = Struct.new(:connection, :sql, :binds, :sent)

      def initialize
        @queries = []
        @writes = 0
      end

      # `writes` is how many the block has made.
      def add(query, writes)
        @writes = writes if @queries.empty?
        @queries << query if @queries.size < MOST
      end

      def stale?(writes) = writes != @writes && @queries.any?

      def repeat = @queries.slice!(0..).uniq.each { |query| query.connection.exec_query(query.sql, "Ote", query.binds) }
    end
  end
end
