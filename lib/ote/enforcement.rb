# frozen_string_literal: true

require "digest"
require "json"
require "monitor"

module Ote
  # Checks an application's queries against its policy while it runs. It loads nothing that traces or extracts.
  module Enforcement
    LOCK = Monitor.new

    @enforcers = {}.freeze

    class << self
      # The policy is read once, at first use. Call this at boot to share that work among forks.
      def enforcer(policy = nil) = @enforcers[policy] || LOCK.synchronize { @enforcers[policy] || load(policy) }

      # Since the policy was loaded.
      def counts(policy = nil) = JSON.parse(enforcer(policy).counts, symbolize_names: true)

      # For the policy at `path`, on the database of the Catalog.
      def build(path, proofs = nil)
        @schema ||= Native::Schema.new(Schema::Declaration.new(Schema::Constraints.enforced).to_json)
        Native::Enforcer.new(@schema, path, Reactions.all.to_json, Ote.settings.enforce_megabytes << 20, proofs)
      end

      private

      def load(policy)
        path = Rails.root.join(policy || Output::POLICY).to_s
        raise SetupError, "there is no #{path}. Run `rake ote:extract` first." unless File.exist?(path)

        Extension.load
        enforcer = Context.under(nil) { LiveDatabase.open.then { build(path, proofs) } }
        @enforcers = @enforcers.merge(policy => enforcer).freeze
        enforcer
      end

      # A proof is only as good as the prover that made it.
      def proofs = Ote.settings.enforce_proofs&.then { [_1, Digest::SHA256.file(Extension.path).hexdigest] }
    end
  end
end
