# frozen_string_literal: true

module Ote
  module Review
    # What is new in each policy, and what is gone. A view with no proof either way counts as a change.
    class Changes
      # For each effect, the sections of what is gained and what is lost.
      SECTIONS = { read: %i[newly_readable no_longer_read], show: %i[newly_shown no_longer_shown],
                   write: %i[newly_writable no_longer_writable] }.freeze

      # `whole` says that every handler was explored to its end.
      def initialize(difference, origins, results, whole:)
        @origins = origins
        @unfinished = results.reject(&:complete?)
        @whole = whole
        @unchecked = []
        @sections = sections(Effect::READ, difference.ours.differing.map { origins.trace(_1) },
                             difference.theirs.differing)
      end

      def add(roster)
        @unchecked << roster.effect.path unless roster.committed?
        gained, lost = roster.committed? ? roster.changes : [[], []]
        @sections += sections(roster.effect, gained.map { @origins.locate(_1) }, lost)
      end

      def listing(exclusions)
        Listing.new(outcome:, conclusion:, sections: @sections,
                    notes: notes + exclusions.lines.map { "Not covered: #{_1}" })
      end

      private

      def sections(effect, gained, lost)
        lost = lost.map { |view| view.merge(places: [Listing::Place.new(effect.path, view[:line])]) }
        SECTIONS.fetch(effect.name).zip([gained, lost]).map do |id, views|
          Listing::Section.new(id:, title: id.name.tr("_", " ").capitalize, views:)
        end
      end

      def outcome
        return :incomplete if @unfinished.any?

        @sections.any? { _1.views.any? } ? :finding : :ok
      end

      def conclusion
        changes = @sections.flat_map { |section| summary(section) }
        return ["The check is incomplete.", *changes].join(" ") if @unfinished.any?
        return [*changes, "If that is intended, run rake ote:extract and commit the result."].join(" ") if changes.any?

        agreement
      end

      def agreement
        return "The application reads what #{Output::POLICY} says." if @whole && @unchecked.any?
        return "The application reads, shows and changes what its policies say." if @whole

        @unchecked.any? ? "The handler reads nothing new." : "The handler reads, shows and changes nothing new."
      end

      def summary(section)
        shown, unknown = section.views.partition { |view| view[:example] }
        titles = { section.title => shown, "Perhaps #{section.title.downcase}" => unknown }
        titles.filter_map { |title, views| "#{title}: #{views.map { _1[:table] }.uniq.join(", ")}." if views.any? }
      end

      def notes
        [*@unfinished.map { |result| "#{result.name} is #{result.status}: #{result.warnings.first}".scrub },
         *("What is no longer read can be told only when every handler is explored to its end." unless @whole),
         *(advice if @unchecked.any?)]
      end

      def advice = "To check what is shown and changed too, run rake ote:extract and commit #{@unchecked.to_sentence}."
    end
  end
end
