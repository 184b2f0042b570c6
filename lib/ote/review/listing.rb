# frozen_string_literal: true

module Ote
  module Review
    # What ote:compare and ote:check have to say, in no format yet. `outcome` is a key of Command::EXIT_CODES.
    # Only a check has `causes`, whose keys docs/comparing.md lists.
    Listing = Struct.new(:outcome, :conclusion, :causes, :sections, :notes, keyword_init: true)

    class Listing
      # The views of one policy, with their verdicts under the other. Each has `places`, the most telling one first.
      Section = Struct.new(:id, :title, :views, keyword_init: true)
      Place = Struct.new(:path, :line, :role) do
        def to_s = "#{path}:#{line}"
      end
    end
  end
end
