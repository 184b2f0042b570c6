# frozen_string_literal: true

require "coverage"

module Ote
  class Project
    # Counts the ways that the conditions in the application's Ruby files go, from the moment that it is made.
    class Branches
      KINDS = %i[if unless case].freeze
      NOT_THE_APPLICATION = [*Source::FOREIGN, "#{Source::ROOT}spec/", "#{Source::ROOT}vendor/"].freeze

      # Ruby calls this before it loads a file, and counts only in those that it has to compile itself. Counting in
      # libraries would slow every run.
      module OwnFilesOnly
        def load_iseq(path)
          (super if defined?(super)) || compile_file(path) unless Branches.own?(path)
        end
      end

      # Ruby allows one measurement, and raises at a second. SimpleCov gets this one.
      module Shared
        def start(*) = nil
      end

      class << self
        # By then Bootsnap and SimpleCov have set themselves up, and the application's classes have not loaded.
        def install = ActiveSupport.on_load(:before_initialize, yield: true) { measure }

        def measure
          Coverage.result(stop: true, clear: true) if Coverage.running?
          Coverage.start(lines: !defined?(SimpleCov).nil?, branches: true)
          Coverage.singleton_class.prepend(Shared)
          RubyVM::InstructionSequence.singleton_class.prepend(OwnFilesOnly)
        end

        def own?(path) = path.start_with?(Source::ROOT) && !path.start_with?(*NOT_THE_APPLICATION)

        # By file and condition, how often each arm has been taken. Empty if something has stopped the measurement.
        def counts
          return {} unless Coverage.running?

          Coverage.peek_result.filter_map { |path, counts| [path, counts[:branches]] if own?(path) }.to_h
        end
      end

      def initialize
        @start = Branches.counts
        @before_query = {}
      end

      # Notes that a query follows each condition that has been reached since those counts.
      def note_query(earlier) = reached(earlier) { |path, condition| @before_query[[path, condition]] = true }

      # The conditions that have been reached, or nil if they are not being counted.
      def report
        return unless Coverage.running?

        reached(@start) do |path, condition, arms|
          { file: Source.relative(path), span: span(condition), before_query: @before_query.key?([path, condition]),
            arms: arms.map { |arm, count| [span(arm), count > (@start.dig(path, condition, arm) || 0)] } }
        end
      end

      private

      def reached(earlier)
        Branches.counts.flat_map do |path, conditions|
          conditions.filter_map do |condition, arms|
            before = earlier.dig(path, condition) || {}
            yield path, condition, arms if KINDS.include?(condition.first) && arms.values.sum > before.values.sum
          end
        end
      end

      # Ruby names a condition or an arm by its kind, a number, and where it starts and ends.
      def span(name) = name.last(4).each_slice(2).to_a
    end
  end
end
