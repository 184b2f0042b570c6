# frozen_string_literal: true

module Ote
  # What exploring one handler gave. `policy_sql` is the handler's own pruned policy. `actions` are those that it
  # came to, and `principals` is as for Inputs.
  Result = Struct.new(:name, :status, :runs, :views, :seconds, :policy_sql, :warnings, :actions, :principals,
                      keyword_init: true) do
    def self.failed(name, reason)
      new(name:, status: "failed", runs: 0, views: 0, seconds: 0.0, policy_sql: nil, warnings: [reason])
    end

    def complete? = %w[exhaustive sampled].include?(status)
  end
end
