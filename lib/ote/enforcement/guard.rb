# frozen_string_literal: true

require_relative "history"
require_relative "values"
require_relative "violation"

module Ote
  module Enforcement
    # The enforcement of one block or one request.
    #
    # Until it has started, it only keeps the results of queries, such as the one for the signed-in user. Those that
    # the policy allows then count as read.
    class Guard
      MODES = %i[raise log].freeze
      HARMLESS = /\A\s*(SELECT|BEGIN|COMMIT|SAVEPOINT|RELEASE)\b/ni

      # The first, whether or not the application has rescued it.
      attr_reader :violation

      def self.check_mode(mode)
        MODES.include?(mode) ? mode : raise(SetupError, "mode must be :raise or :log, not #{mode.inspect}.")
      end

      # The guard starts by itself once `due` is true. The block gives the session parameters.
      def initialize(mode:, policy:, due: nil, &parameters)
        @mode = Guard.check_mode(mode)
        @enforcer = Enforcement.enforcer(policy)
        @due = due
        @parameters = parameters
        @history = History.new
        @kept = []
        @queries = 0
      end

      def start
        due = @due
        @due = nil
        @session = Values.session(@enforcer, @parameters.call)
        leniently { @kept.slice!(0..).each { |query, result| take(result) if check(query) } }
        self
      ensure
        @due = due unless @session
      end

      def around(&)
        outer = Enforcement.current
        Enforcement.under(self, &)
      ensure
        outer&.forget unless @session&.writes&.zero?
      end

      def leniently
        lenient = @lenient
        @lenient = true
        yield
      ensure
        @lenient = lenient
      end

      def forget = @session ? @session.forget : @kept.clear

      # Returns whether it is a query whose rows will count as read.
      def check(query)
        start if @due&.call
        outcome = @session ? judge(query) : wait(query.sql)
        return false unless outcome

        @queries += 1
        @last = query
        outcome == true || refuse(outcome)
      end

      # The block runs a statement, or else finds `cached` in the query cache. Its result counts only if it is sure to
      # be that of the query that was checked.
      def reading(cached = nil)
        start if @due&.call
        before = @queries
        result = yield
        return result if @taken == @queries && @queries != before

        take(result) if cached ? @queries == before && check(cached) : @queries == before + 1
        result
      end

      private

      def judge(query)
        read_again if !@lenient && @history.stale?(@session.writes) && ask(query, counted: false).is_a?(String)
        ask(query, counted: !@lenient).tap { |outcome| @history.add(query, @session.writes) if outcome == true }
      end

      def ask(query, counted:)
        @session.check(query.sql, Values.of(query), @session.clock? ? Values.now : 0, counted) { Values.text(_1) }
      end

      def read_again
        queries = @queries
        leniently { @history.repeat }
      ensure
        @queries = queries
      end

      def wait(sql)
        verb = sql.b[HARMLESS, 1] or forget
        verb&.casecmp?("SELECT")
      end

      def take(result)
        @taken = @queries
        return unless result.is_a?(ActiveRecord::Result)
        return @kept.size < History::MOST && (@kept << [@last, result]) unless @session

        refusal = @session.record(result.rows, result.columns.size) { Values.text(_1) }
        refuse(refusal) if refusal
      end

      def refuse(refusal)
        return false if @lenient

        violation = Violation.of(@last.sql, refusal)
        @violation ||= violation
        Enforcement.under(nil) { Violation.report(violation, @mode) }
        @mode == :raise && raise(violation)
      end
    end
  end
end
