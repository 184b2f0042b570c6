# frozen_string_literal: true

module Ote
  class Extraction
    # What exploring one handler gave. `policies` has the text of its own pruned policy for each effect. `actions`
    # are those that it came to, and `principals` is as for Inputs. It is `kept` if an earlier extraction did the work.
    # `barrier` is as for Handler::Visits. It is `served` if some run had a 2xx response.
    # `inputs` are the undeclared ones.
    Result = Struct.new(:name, :status, :runs, :views, :seconds, :policies, :warnings, :actions, :principals, :kept,
                        :signed_in, :barrier, :served, :inputs, keyword_init: true) do
      def self.failed(name, reason)
        new(name:, status: "failed", runs: 0, views: 0, seconds: 0.0, policies: {}, warnings: [reason])
      end

      def self.parse(dumped) = new(**dumped.transform_keys(&:to_sym)).tap { _1.policies&.transform_keys!(&:to_sym) }

      def policy(effect) = policies&.[](effect.name)

      def complete? = %w[exhaustive sampled].include?(status)

      # Each of the `reasons`, if there is any, keeps some of the handler's paths unexplored.
      def fall_short(reasons)
        self.status = "partial" if complete? && reasons.any?
        warnings.unshift(*reasons)
      end

      # For JSON.
      def dump = to_h.merge(warnings: warnings.map { |text| Console.utf8(text) })
    end
  end
end
