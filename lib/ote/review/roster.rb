# frozen_string_literal: true

require "json"

module Ote
  module Review
    # A policy that keeps each handler's own views: of what is shown, or of what is changed.
    class Roster
      attr_reader :effect

      def self.all(project, results) = Effect::BY_HANDLER.map { new(project, _1, results) }

      def initialize(project, effect, results)
        @project = project
        @effect = effect
        @results = results
      end

      def text
        @text ||= Native::Policy.gather(@project.schema, effect.name, @results.filter_map { _1.policy(effect) })
      end

      # Returns what to tell the user.
      def write(output)
        output.write_effect(effect, text)
        count = text.scan(/^-- View: /).size
        "Wrote #{count} #{(effect == Effect::WRITE ? "statement" : "view").pluralize(count)} to #{effect.path}."
      end

      def committed? = File.exist?(effect.path) || File.symlink?(effect.path)

      # The views that handlers have gained since the committed file, and those that they have lost.
      def changes
        request = { fresh: { **effect.location, text: }, committed: effect.location, explored:,
                    seconds: @project.settings.compare_seconds }
        JSON.parse(Native::Policy.changes(@project.schema, request.to_json), symbolize_names: true)
            .values_at(:gained, :lost)
      end

      private

      def explored
        complete, incomplete = @results.partition(&:complete?).map { |results| results.map(&:name) }
        { complete:, incomplete:, whole: !@project.settings.handler_filter }
      end
    end
  end
end
