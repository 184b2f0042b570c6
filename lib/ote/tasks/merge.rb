# frozen_string_literal: true

module Ote
  module Tasks
    # `rake ote:merge`: writes the policy from what the shards have explored.
    class Merge < Extract
      def initialize(project) = super(project, Extraction::Merging.new(project))
    end
  end
end
