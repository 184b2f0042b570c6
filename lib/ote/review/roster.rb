# frozen_string_literal: true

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
    end
  end
end
