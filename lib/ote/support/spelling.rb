# frozen_string_literal: true

require "did_you_mean/levenshtein"

module Ote
  # Suggests what a mistyped name was meant to be.
  module Spelling
    def self.hint(name, candidates)
      nearest = candidates.min_by { |candidate| DidYouMean::Levenshtein.distance(name, candidate) }
      nearest ? " The nearest is #{nearest.inspect}." : ""
    end
  end
end
