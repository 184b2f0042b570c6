# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # A rule and where it comes from. Only a derived one has an `id`, which stays the same as lines move.
      # `enforced` means that the scratch database would reject rows that break it, and `in_database` that the real
      # one would.
      Constraint = Struct.new(:id, :rule, :source, :enforced, :in_database, keyword_init: true) do
        def label = ["#{source}: #{rule}", id && "[#{id}]"].compact.join(" ")

        def to_rule = { label:, assumed: !in_database, **rule.to_h.compact }
      end
    end
  end
end
