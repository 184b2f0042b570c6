# frozen_string_literal: true

module Ote
  module Verification
    # Runs a handler under its policy, as production would, and keeps the queries that enforcement refuses.
    class Enforcing
      # Each costs a search for a proof, and the same few recur.
      MOST = 10

      def self.enforcer(path)
        Enforcement::Adapter.install([ScratchDatabase.connection.class])
        Enforcement.build(path)
      rescue SetupError => e
        raise SetupError, "#{e.message} Enforcement could not load this policy; ENFORCE=0 verifies it without."
      end

      # With no enforcer, runs are left alone.
      def initialize(enforcer)
        @enforcer = enforcer
        @violations = []
      end

      # The first at each place.
      def violations = @violations.uniq(&:location)

      # `parameters` are those of the run. One that the handler never asks for has no value.
      def around(parameters, &)
        return yield if !@enforcer || @violations.size >= MOST

        guard = Enforcement::Guard.new(@enforcer, mode: :log) { @enforcer.parameters.index_with(&parameters.session) }
        guard.start.around(&).tap { @violations.push(*guard.violation) unless parameters.missing }
      end
    end
  end
end
