# frozen_string_literal: true

module Ote
  class Project
    # What config/ote.rb says is relevant or irrelevant. A rule matches a condition if all of its parts do.
    class Relevance
      PARTS = %i[file method column query].freeze

      def initialize
        @rules = { "relevant" => [], "waived" => [] }
      end

      def relevant(**parts) = @rules["relevant"] << tests(parts)
      def irrelevant(**parts) = @rules["waived"] << tests(parts)
      def any? = @rules.values.any?(&:any?)

      # "Relevant" wins.
      def verdict(question) = @rules.find { |_, rules| rules.any? { |tests| tests.all? { _1.call(question) } } }&.first

      private

      def check(parts)
        known = parts.any? && (parts.keys - PARTS).none? && !parts.value?([])
        return if known && parts.values.flatten.all? { _1 in String | Symbol | Regexp }

        names = PARTS.map { "#{_1}:" }.join(", ")
        Source.mistake!("a rule takes #{names} or several, each with text, a regexp or a list.")
      end

      def tests(parts)
        check(parts)
        parts.map do |part, patterns|
          tests = [*patterns].map { |pattern| send("#{part}_test", pattern.is_a?(Regexp) ? pattern : pattern.to_s) }
          ->(question) { tests.any? { |test| test.call(question) } }
        end
      end

      def file_test(pattern)
        return ->(question) { question.frames.any? { pattern.match?(_1[:file]) } } if pattern.is_a?(Regexp)

        found = prefixes(pattern)
        ->(question) { question.frames.any? { "#{_1[:file]}/".start_with?(*found) } }
      end

      def prefixes(glob)
        found = Dir.glob(glob, base: Source::ROOT).presence || Source.mistake!("no file matches #{glob.inspect}.")
        found.map { |path| "#{path.chomp("/")}/" }
      end

      def method_test(pattern)
        pattern = /(\A|[ #.])#{Regexp.escape(pattern)}\z/ if pattern.is_a?(String)
        ->(question) { question.frames.any? { pattern.match?(_1[:method]) } }
      end

      def column_test(pattern)
        if pattern.is_a?(String)
          table, _, name = pattern.rpartition(".")
          Source.mistake!("name a column as \"table.column\", not #{pattern.inspect}.") if table.empty?
          Schema::Constraints::Subject.new(table).column(name)
        end
        ->(question) { question.columns.any?(pattern) }
      end

      def query_test(pattern) = ->(question) { question.query && !question.condition[pattern].nil? }
    end
  end
end
