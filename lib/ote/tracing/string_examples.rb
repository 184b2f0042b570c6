# frozen_string_literal: true

module Ote
  module Tracing
    # Texts that may give a call the outcome which generated text does not.
    module StringExamples
      # These are known again wherever they turn up.
      NUMBER = Native::Exploration::EXAMPLE_NUMBER.to_s
      WORD = Native::Exploration::EXAMPLE_WORD
      COMMON = [NUMBER, "2030-06-15", "#{WORD}@example.com", "https://example.com/#{WORD}", "{}", "192.0.2.1",
                "A,b c-d_e.f/g:#{WORD}", ""].freeze

      class << self
        # `operands` are the call's. With `few`, only what they suggest is worth a run.
        def for(operands, outcome, few:)
          pattern = operands.find { _1.is_a?(Regexp) }
          return search(pattern, outcome) if pattern

          texts = operands.grep(String).grep_v(SymbolicString).select(&:valid_encoding?).first(2)
          [*(search(Tracing.last_pattern, outcome) if Tracing.last_pattern), *(texts if outcome), *(COMMON unless few)]
            .map { _1.encode(Encoding::UTF_8, undef: :replace) }
        end

        private

        def search(pattern, outcome)
          (@known ||= {})[[pattern, outcome]] ||=
            [*candidates(pattern), *COMMON].select { pattern.match?(_1) == outcome }.first(2)
        end

        def candidates(pattern)
          source = pattern.source.gsub(/\\[AzZb]|(?<![\\\[])\^|(?<!\\)\$|\?(?:[:i]|<\w+>)/, "")
          literals = [source.gsub(/\|[^()|]*/, ""), *source.split("|")].map { |part| literal(part) }
          literals.flat_map { |text| [text, "a#{text}", "#{text}a"] }
        end

        # One string that a simple pattern matches.
        def literal(source) = repeat(fill_classes(source)).gsub(/(?<!\\)[()*+?]/, "").gsub(/\\(.)/, '\1')

        def fill_classes(source)
          source.gsub(/(\\d|\[0-9\])[+*]/, NUMBER).gsub(/(\\w|\\S|(?<!\\)\.|\[a-z[^\]]*\])[+*]/, WORD)
                .gsub("\\d", "7").gsub("\\w", "a").gsub("\\s", " ")
                .gsub(/\[\^[^\]]*\]/, "a").gsub(/\[(.)[^\]]*\]/, '\1')
        end

        def repeat(source) = source.gsub(/(.)\{(\d+),?\d*\}/) { Regexp.last_match(1) * Regexp.last_match(2).to_i }
      end
    end
  end
end
