# frozen_string_literal: true

module Ote
  module Tracing
    # Finds text that passes a string test and text that fails it, so that the test can be tried both ways.
    module StringExamples
      # Stands for the text that Ote generates.
      GENERATED = "otep0x"
      COMMON = ["7", "a", "A", "a b", "a-b", "a_b", "a.b", "a/b", "7.5", "a@example.com", "http://example.com",
                "https://example.com/a", "2030-06-15", "!", ""].freeze

      class << self
        # The passing text and the failing one, nil where generated text does. Empty if either is not found.
        def for(name, pattern) = (@known ||= {})[[name, pattern]] ||= search(name, pattern)

        private

        def search(name, pattern)
          passing, failing = [GENERATED, *candidates(pattern), *COMMON].partition { |text| text.send(name, pattern) }
          return [] unless passing.any? && failing.any?

          [passing, failing].map { |texts| texts.first if texts.first != GENERATED }
        end

        def candidates(pattern)
          return [pattern.to_s] unless pattern.is_a?(Regexp)

          source = pattern.source.gsub(/\\[AzZb]|(?<![\\\[])\^|(?<!\\)\$|\(\?[:i]/, "")
          literals = [source.gsub(/\|[^()|]*/, ""), *source.split("|")].map { |part| literal(part) }
          literals.flat_map { |text| [text, "a#{text}", "#{text}a"] }
        end

        # One string that a simple pattern matches.
        def literal(source) = repeat(fill_classes(source)).gsub(/(?<!\\)[()*+?]/, "").gsub(/\\(.)/, '\1')

        def fill_classes(source)
          source.gsub("\\d", "7").gsub("\\w", "a").gsub("\\s", " ")
                .gsub(/\[\^[^\]]*\]/, "a").gsub(/\[(.)[^\]]*\]/, '\1')
        end

        def repeat(source) = source.gsub(/(.)\{(\d+),?\d*\}/) { Regexp.last_match(1) * Regexp.last_match(2).to_i }
      end
    end
  end
end
