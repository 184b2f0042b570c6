# frozen_string_literal: true

require "json"

module Ote
  module Review
    # What is new in each policy, and what is gone. A view with no proof either way counts as a change.
    class Changes
      # For each effect, the sections of what is gained and what is lost.
      SECTIONS = { read: %i[newly_readable no_longer_read], show: %i[newly_shown no_longer_shown],
                   write: %i[newly_writable no_longer_writable] }.freeze

      def initialize(project, results)
        @project = project
        @results = results
        @unfinished = results.reject(&:complete?)
        @reads = Broadening.of_results(project, results)
        @rosters, @unchecked = Roster.all(project, results).partition(&:committed?)
      end

      def listing
        JSON.parse(Native::Review.check(@project.schema, JSON.generate(request)), symbolize_names: true) =>
          { effects:, causes:, origins: }
        origins = Origins.new(@project, @reads, origins)
        sections = Effect::ALL.flat_map { sections(_1, effects[_1.name].to_h, origins) }
        Listing.new(outcome: outcome(sections), conclusion: conclusion(sections), causes:, sections:, notes:)
      end

      private

      def request
        fresh = { Effect::READ => @reads.text, **@rosters.to_h { [_1.effect, _1.text] } }
        { policies: fresh.map { |effect, text| [{ **effect.location, text: }, effect.location] }, explored:,
          evidence: Extraction::Evidence.dir(@project.settings), edits: Edits.new(@project).to_h,
          seconds: @project.settings.compare_seconds }
      end

      def explored
        { complete: (@results - @unfinished).map(&:name), incomplete: @unfinished.map(&:name),
          whole: !@project.settings.handler_filter }
      end

      def whole? = @unfinished.none? && !@project.settings.handler_filter

      def sections(effect, differences, origins)
        gained = differences[:gained].to_a.map { effect == Effect::READ ? origins.trace(_1) : origins.locate(_1) }
        SECTIONS.fetch(effect.name).zip([gained, lost(effect, differences[:lost].to_a)]).map do |id, views|
          Listing::Section.new(id:, title: id.name.tr("_", " ").capitalize, views:)
        end
      end

      def lost(effect, views) = views.map { _1.merge(places: [Listing::Place.new(effect.path, _1[:line])]) }

      def outcome(sections)
        return :incomplete if @unfinished.any?

        sections.any? { _1.views.any? } ? :finding : :ok
      end

      def conclusion(sections)
        changes = sections.flat_map { |section| summary(section) }
        return ["The check is incomplete.", *changes].join(" ") if @unfinished.any?
        return [*changes, "If that is intended, run rake ote:extract and commit the result."].join(" ") if changes.any?

        agreement
      end

      def agreement
        return "The application reads what #{Output::POLICY} says." if whole? && @unchecked.any?
        return "The application reads, shows and changes what its policies say." if whole?

        @unchecked.any? ? "The handler reads nothing new." : "The handler reads, shows and changes nothing new."
      end

      def summary(section)
        shown, unknown = section.views.partition { |view| view[:example] }
        titles = { section.title => shown, "Perhaps #{section.title.downcase}" => unknown }
        titles.filter_map { |title, views| "#{title}: #{views.map { _1[:table] }.uniq.join(", ")}." if views.any? }
      end

      def notes
        [*@unfinished.map { |result| "#{result.name} is #{result.status}: #{result.warnings.first}".scrub },
         *("What is no longer read can be told only when every handler is explored to its end." unless whole?),
         *(advice if @unchecked.any?), *@project.settings.exclusions.lines.map { "Not covered: #{_1}" }]
      end

      def advice
        "To check what is shown and changed too, run rake ote:extract and commit " \
          "#{@unchecked.map { _1.effect.path }.to_sentence}."
      end
    end
  end
end
