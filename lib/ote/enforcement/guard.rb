# frozen_string_literal: true

require "concurrent"

module Ote
  module Enforcement
    # The enforcement of one block or one request, with the threads that it starts.
    class Guard
      MODES = %i[raise log].freeze

      # `violation` is the first, whether or not the application has rescued it.
      attr_reader :violation, :history

      def self.check_mode(mode)
        MODES.include?(mode) ? mode : raise(SetupError, "mode must be :raise or :log, not #{mode.inspect}.")
      end

      # The guard starts by itself once `due` is true. The block gives the session parameters.
      def initialize(enforcer, mode:, due: nil, &parameters)
        @mode = Guard.check_mode(mode)
        @enforcer = enforcer
        @due = due
        @parameters = parameters
        @history = History.new
        @readers = Concurrent::Map.new
        @starting = Monitor.new
      end

      # The queries that give the parameters do not start it again, and other threads wait for them.
      def start_if_due = @session || @starting.synchronize { start if @due&.call }

      def start
        due = @due
        @due = nil
        @session = Values.session(@enforcer, @parameters.call)
        self
      ensure
        @due = due unless @session
      end

      def around(&)
        outer = Context.guard
        Context.under(self, &)
      ensure
        outer&.history&.change unless @session && history.changes.zero?
      end

      def reader = @readers.compute_if_absent(Context.strand) { Reader.new(self) }

      # For a thread that has read nothing yet. Nil until the guard has started.
      def premises = @session && Premises.new(@session.fresh, history)

      def refuse(query, refusal)
        return if Context.unchecked?

        violation = Violation.of(query.sql, refusal)
        @violation ||= violation
        Context.under(nil) { Violation.report(violation, @mode) }
        raise violation if @mode == :raise
      end
    end
  end
end
