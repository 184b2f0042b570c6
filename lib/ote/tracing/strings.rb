# frozen_string_literal: true

module Ote
  module Tracing
    # Follows symbolic strings through String's and Regexp's methods. The real method has always run first.
    module Strings
      EQUALITY = %i[== === eql?].freeze
      EXACT = { downcase: :lower, strip: :trim, to_i: :to_integer }.freeze
      TESTS = %i[=~ match match? start_with? end_with? include? casecmp? index].freeze
      DERIVED = %i[upcase capitalize swapcase lstrip rstrip chomp chop squeeze delete delete_prefix delete_suffix tr
                   sub gsub [] slice reverse scrub encode b unicode_normalize center ljust rjust succ].freeze
      MEASURES = %i[length size bytesize count casecmp <=> to_f].freeze
      ESCAPES = %i[to_sym intern split chars lines scan partition rpartition].freeze

      class << self
        def install
          watch(String, [*EQUALITY, :+, :casecmp?])
          watch(Regexp, %i[=~ === match match?])
          own = [:empty?, *EXACT.keys, *TESTS, *DERIVED, *MEASURES, *ESCAPES] - [:casecmp?]
          Native::Hooks.observe(SymbolicString, own.map(&:name))
        end

        def observed(name, receiver, args, result)
          other = args.first
          return test(:match?, other, receiver, result) if receiver.is_a?(Regexp)
          return binary(name, receiver, other, result) if EQUALITY.include?(name) || %i[+ casecmp?].include?(name)

          Terms.of(receiver) ? unary(name, receiver, args, result) : result
        end

        def blank?(text)
          blank = text.ote_value.blank?
          Terms.of(text) or return blank
          Tracer.record_branch(blankness(text), blank)
          blank
        end

        def rule_out_blank(text) = (Tracer.rule_out(blankness(text)) if text.is_a?(String) && Terms.of(text))

        private

        def blankness(text) = Tracer.apply(:equal, [Terms.apply(:trim, text), Terms.operand("")])

        def watch(klass, names)
          klass.prepend(Module.new.tap { |hooks| Native::Hooks.observe(hooks, names.map(&:name)) })
        end

        def binary(name, left, right, result)
          return result unless right.is_a?(String)
          return compare_plain(name, left, right, result) unless Terms.of(left) || Terms.of(right)

          name == :+ ? Terms.wrap(result, Terms.apply(:concat, left, right)) : compare(name, left, right, result)
        end

        def compare(name, left, right, result)
          return result if name == :eql? && Collections.probing?(left, right)

          sides = [left, right].map { |side| name == :casecmp? ? Terms.apply(:lower, side) : Terms.operand(side) }
          Tracer.record_branch(Tracer.apply(:equal, sides), result)
          result
        end

        def compare_plain(name, left, right, result)
          Tracer.record_text_comparison(left, right, result) if EQUALITY.include?(name) && Tracer.called_directly?
          result
        end

        def unary(name, text, args, result)
          return Terms.decide(:equal, text, "", result) if name == :empty?
          return exact(name, text, result) if EXACT.key?(name) && args.empty?
          return test(name, text, args.first, result) if TESTS.include?(name)
          return derive(name, text, args.first, result) if DERIVED.include?(name)
          return measure(name, text, result) if MEASURES.include?(name)

          Terms.escape(text, "String##{name}")
          result
        end

        def measure(name, text, result)
          Tracer.called_directly? ? Numbers.opaque("String##{name}", text, result) : result
        end

        def exact(name, text, result)
          return result if name == :to_i && !Terms.native(result)

          Terms.wrap(result, Terms.apply(EXACT[name], text))
        end

        # A result that equals its subject is likely to do so for other generated text too.
        def derive(name, text, pattern, result)
          test(:match?, text, pattern, result) if %i[[] slice].include?(name) && pattern.is_a?(Regexp)
          return result unless result.is_a?(String)

          unchanged = result.eql?(text.ote_value)
          return result unless unchanged || Tracer.called_directly?

          Terms.wrap(result, Tracer.opaque("String##{name}", :text, Terms.of(text), unchanged ? [0] : []))
        end

        # Libraries test strings to escape and format them, which is no decision of the application's.
        def test(name, text, pattern, result)
          term = text.is_a?(String) && Terms.of(text)
          return result if !term || pattern.nil? || !Tracer.called_directly? || Terms.enumerate(term, text)

          Tracer.record_branch(test_term(name, term, pattern), result ? true : false)
          result
        end

        def test_term(name, subject, pattern)
          description = "#{name}(#{Terms.concrete(pattern).inspect.truncate(40)})"
          examples = Terms.of(pattern) ? [] : Tracing.muted { StringExamples.for(name, pattern) }
          Tracer.warn("#{description} is tried both ways, but no view can state it") unless examples.empty?
          Tracer.opaque(description, :boolean, subject, examples)
        end
      end
    end
  end
end
