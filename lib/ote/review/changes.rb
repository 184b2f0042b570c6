# frozen_string_literal: true

module Ote
  module Review
    # What is newly readable and what is no longer read. A view with no proof either way counts as a change.
    class Changes
      # `whole` says that every handler was explored to its end.
      def initialize(difference, origins, results, whole:)
        @added = difference.ours.differing.map { |view| origins.trace(view) }
        @removed = difference.theirs.differing.map do |view|
          view.merge(places: [Listing::Place.new(Output::POLICY, view[:line])])
        end
        @unfinished = results.reject(&:complete?)
        @whole = whole
      end

      def listing(exclusions)
        Listing.new(outcome:, conclusion:, sections:, notes: notes + exclusions.lines.map { "Not covered: #{_1}" })
      end

      private

      def sections
        [Listing::Section.new(id: :newly_readable, title: "Newly readable", views: @added),
         Listing::Section.new(id: :no_longer_read, title: "No longer read", views: @removed)]
      end

      def outcome
        return :incomplete if @unfinished.any?

        @added.any? || @removed.any? ? :finding : :ok
      end

      def conclusion
        changes = sections.flat_map { |section| summary(section) }
        return ["The check is incomplete.", *changes].join(" ") if @unfinished.any?
        return [*changes, "If that is intended, run rake ote:extract and commit the result."].join(" ") if changes.any?

        @whole ? "The application reads what #{Output::POLICY} says." : "The handler reads nothing new."
      end

      def summary(section)
        shown, unknown = section.views.partition { |view| view[:example] }
        titles = { section.title => shown, "Perhaps #{section.title.downcase}" => unknown }
        titles.filter_map { |title, views| "#{title}: #{views.map { _1[:table] }.uniq.join(", ")}." if views.any? }
      end

      def notes
        [*@unfinished.map { |result| "#{result.name} is #{result.status}: #{result.warnings.first}".scrub },
         *("What is no longer read can be told only when every handler is explored to its end." unless @whole)]
      end
    end
  end
end
