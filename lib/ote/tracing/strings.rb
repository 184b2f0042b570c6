# frozen_string_literal: true

module Ote
  module Tracing
    # Follows symbolic strings through String's and Regexp's methods. The real method has always run first.
    # A string escapes into any method that is not modelled here.
    module Strings
      EQUALITY = %i[== === eql?].freeze
      BINARY = [*EQUALITY, :+, :casecmp?, :<=>].freeze
      EXACT = { downcase: :lower, strip: :trim, to_i: :to_integer }.freeze
      TESTS = { start_with?: :starts_with, starts_with?: :starts_with, end_with?: :ends_with, ends_with?: :ends_with,
                include?: :contains }.freeze
      # Libraries clean text with these, and generated text comes through unchanged.
      CLEANERS = %i[upcase capitalize swapcase lstrip rstrip chomp chop squeeze delete delete_prefix delete_suffix tr
                    sub gsub [] slice reverse scrub encode b unicode_normalize center ljust rjust succ].freeze
      # These say nothing about the text.
      NEUTRAL = %i[dup +@ freeze encoding force_encoding valid_encoding? ascii_only? inspect].freeze

      class << self
        def install
          watch(String, BINARY)
          watch(Regexp, %i[=~ === match match?])
          core = String.public_instance_methods(false).reject { String.instance_method(_1).source_location }
          own = (core | [:unicode_normalize]) - BINARY - NEUTRAL - SymbolicString.instance_methods(false)
          Native::Hooks.observe(SymbolicString, own.map(&:name))
        end

        def observed(name, receiver, args, result)
          return pattern(name, receiver, args.first, result) if receiver.is_a?(Regexp)
          return binary(name, receiver, args.first, result) if BINARY.include?(name)

          Terms.of(receiver) ? unary(name, receiver, args, result) : result
        end

        def blank?(text)
          blank = text.ote_value.blank?
          Terms.of(text) && !Opaque.solid?(text) ? Tracer.record_branch(blankness(text), blank) : blank
        end

        def rule_out_blank(text) = (Tracer.rule_out(blankness(text)) if text.is_a?(String) && Terms.of(text))

        private

        def blankness(text) = Tracer.apply(:equal, [Terms.apply(:trim, text), Terms.operand("")])

        def watch(klass, names)
          klass.prepend(Module.new.tap { |hooks| Native::Hooks.observe(hooks, names.map(&:name)) })
        end

        def binary(name, left, right, result)
          return result unless right.is_a?(String)
          return result.tap { [left, right].each { Terms.escape(_1) } } if name == :<=>
          return compare_plain(name, left, right, result) unless Terms.of(left) || Terms.of(right)

          name == :+ ? Terms.wrap(result, Terms.apply(:concat, left, right)) : compare(name, left, right, result)
        end

        def compare(name, left, right, result)
          return result if result.nil? || (name == :eql? && Collections.probing?(left, right))

          sides = [left, right].map { |side| name == :casecmp? ? Terms.apply(:lower, side) : Terms.operand(side) }
          Tracer.record_branch(Tracer.apply(:equal, sides), result)
        end

        def compare_plain(name, left, right, result)
          direct = EQUALITY.include?(name) && Tracer.called_directly?
          direct ? Tracer.record_text_comparison(left, right, result) : result
        end

        def unary(name, text, args, result)
          return !Opaque.solid?(text) && Terms.decide(:equal, text, "", result) if name == :empty?
          return Terms.wrap(result, Terms.apply(EXACT[name], text)) if exact?(name, args, result)
          return Tracer.record_branch(Terms.apply(TESTS[name], text, args.first), result) if test?(name, args)

          escape(name, text, args.first, result)
        end

        def escape(name, text, argument, result)
          Tracing.last_pattern = argument if argument.is_a?(Regexp)
          Terms.escape(text)
          CLEANERS.include?(name) ? cleaned(name, text, result) : result
        end

        def exact?(name, args, result) = EXACT.key?(name) && args.empty? && Terms.native(result)

        # Libraries test strings to escape and format them, which is no decision of the application's.
        def test?(name, args)
          TESTS.key?(name) && (args in [String => part]) && !Terms.of(part) && !part.empty? && Tracer.called_directly?
        end

        # A result that equals its subject is likely to do so for other generated text too.
        def cleaned(name, text, result)
          return result unless result.is_a?(String) && result.eql?(text.ote_value) && !Tracer.called_directly?

          Terms.wrap(result, Tracer.opaque("String##{name}\n.#{name}", :text, Terms.of(text), [0]))
        end

        # No call of the application's is around the test that `case` makes.
        def pattern(name, pattern, text, result)
          Tracing.last_pattern = pattern
          return result.tap { Terms.escape(text) } unless name == :=== && Tracer.called_directly?

          Calls.test(pattern) { result.tap { Terms.escape(text) } }
        end
      end
    end
  end
end
