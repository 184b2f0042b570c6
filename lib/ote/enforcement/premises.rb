# frozen_string_literal: true

module Ote
  module Enforcement
    # The rows that one thread of a block has read, for as long as they can be trusted.
    class Premises
      def initialize(session, history)
        @session = session
        @history = history
        @changes = history.changes
        @places = []
        @read = []
      end

      # True for a query that is allowed, false for another statement, and otherwise the refusal.
      def judge(query, counted:)
        enter(query.place)
        outcome = ask(query)
        outcome = ask(query) if counted && outcome.is_a?(String) && read_again(query)
        @session.count if counted
        outcome.tap { note(query) if outcome == true }
      end

      # Takes the result of the last query. Nil, or a refusal.
      def take(result) = @session.record(result.rows, result.columns.size) { Values.text(_1) }

      # The last statement has made a row with these columns and values.
      def inserted(cells) = @session.inserted(cells.map { _1.first.to_s }, cells.map(&:last)) { Values.text(_1) }

      private

      def enter(place)
        forget if @changes != @history.changes || @places.any? { place.rival?(_1) }
        @places << place if @places.none? { place.same?(_1) }
      end

      def forget
        @session.forget
        @changes = @history.changes
        @places.clear
        @read.clear
      end

      # Returns whether there was anything to read. One that is refused now is not tried until the next change.
      def read_again(refused)
        queries = @history.unread(refused.place, @read)
        Context.unchecked { queries.each(&:repeat) }
        enter(refused.place)
        @read |= queries.map(&:key)
        queries.any?
      end

      def ask(query)
        writes = @session.writes
        outcome = @session.check(query.sql, query.values, @session.clock? ? Values.now : 0) { Values.text(_1) }
        changed unless @session.writes == writes
        outcome
      end

      # The session knows of this change alone. If another thread has made one too, the counts now differ.
      def changed
        @history.change
        @changes += 1
        @read.clear
      end

      def note(query)
        @history.add(query)
        @read << query.key if @read.size < History::MOST
      end
    end
  end
end
