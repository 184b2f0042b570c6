# frozen_string_literal: true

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
      MOST_KEPT = 50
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
        @kept = []
        @queries = 0
      end

      def start
        due = @due
        @due = nil
        @session = Values.session(@enforcer, @parameters.call)
        leniently { @kept.slice!(0..).each { |sql, binds, result| take(result) if check(sql, binds) } }
        self
      ensure
        @due = due unless @session
      end

      def around(&)
        outer = Enforcement.current
        Enforcement.under(self, &)
      ensure
        outer&.forget if !@session || @session.written?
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
      def check(sql, binds)
        start if @due&.call
        outcome = @session ? @session.check(sql, Values.of_binds(binds), Values.now, !@lenient) { Values.text(_1) } : wait(sql)
        return false unless outcome

        @queries += 1
        @last = [sql, binds]
        outcome == true || refuse(outcome)
      end

      # The block runs a statement. Its result counts only if it is sure to be that of the query that was checked.
      def reading
        start if @due&.call
        before = @queries
        yield.tap { |result| take(result) if @queries == before + 1 }
      end

      # The block gives a result from the query cache, or else runs the query.
      def remembering(sql, binds)
        start if @due&.call
        before = @queries
        yield.tap { |result| take(result) if @queries == before && check(sql, binds) }
      end

      private

      def wait(sql)
        verb = sql.b[HARMLESS, 1] or forget
        verb&.casecmp?("SELECT")
      end

      def take(result)
        return unless result.is_a?(ActiveRecord::Result)
        return @kept.size < MOST_KEPT && (@kept << [*@last, result]) unless @session

        refusal = @session.record(result.rows, result.columns.size) { Values.text(_1) }
        refuse(refusal) if refusal
      end

      def refuse(refusal)
        return false if @lenient

        violation = Violation.of(@last.first, refusal)
        @violation ||= violation
        Enforcement.under(nil) { Violation.report(violation, @mode) }
        @mode == :raise && raise(violation)
      end
    end
  end
end
