# frozen_string_literal: true

module Ote
  module Tasks
    # `rake ote:compare`: checks each view of db/policy.sql under another policy, and each view of that one under it.
    # A file that is named as a shown or a write policy is compared with ours of that kind.
    class Compare
      def initialize(project)
        @project = project
        @formats = Review::Formats.new
        @path = ENV["POLICY"].presence or
          raise SetupError, "name the policy to compare with, as in POLICY=other.sql or POLICY=a/blockaid/folder."
      end

      def call
        path = Source.relative(File.expand_path(@path, Source::ROOT))
        effect = Effect.of_file(path)
        ours = effect.location(Output.policy!)
        listing = list(Review::Difference.new(@project, ours, { path:, effect: effect.name }))
        @formats.write(listing)
        listing.outcome
      end

      private

      def list(difference)
        sides = { ours: [difference.ours, difference.theirs], theirs: [difference.theirs, difference.ours] }
        Review::Listing.new(outcome: difference.any? ? :finding : :ok,
                            sections: sides.map { |id, pair| section(id, *pair) },
                            notes: sides.values.flat_map { |pair| notes(*pair) },
                            conclusion: sides.values.map { |side, _| totals(side) }.join(" "))
      end

      def section(id, side, other)
        views = side.views.map { |view| view.merge(places: [Review::Listing::Place.new(side.path, view[:line])]) }
        Review::Listing::Section.new(id:, title: "Views of #{side.path} under #{other.path}", views:)
      end

      def notes(side, other)
        own = (side.parameters - other.parameters - ["Now"]).map { |name| ":#{name}" }
        [*side.notes, *("Only #{side.path} uses #{own.to_sentence}." if own.any?),
         *side.constraints.nonzero?&.then { "Verdicts under #{side.path} also assume its #{_1} constraints." }]
      end

      def totals(side)
        verdicts = side.views.pluck(:verdict)
        counts = Review::Formats::Text::VERDICTS.map { |verdict, name| "#{verdicts.count(verdict)} #{name}" }
        "#{side.path}: #{counts.join(", ")}."
      end
    end
  end
end
