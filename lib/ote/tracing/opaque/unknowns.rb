# frozen_string_literal: true

module Ote
  module Tracing
    class Opaque
      # The terms that stand for what one call does, each for one aspect of it.
      class Unknowns
        # Whether a call comes to its end, runs its block or gives a list of some length is no test that it makes.
        INCIDENTAL = /\A(returns|yields|fills|\d+)\z/

        def initialize(call)
          @call = call
        end

        def unknown(type, aspect)
          @digest ||= Tracing.muted do
            @call.operands.grep(->(it) { it in String | Symbol | Numeric | Regexp }).map { Terms.concrete(_1) }.hash
          end
          name = "#{@call.name}\n#{aspect}\n#{code(aspect)}"
          Tracer.unknown([name, @call.place.number], type, @call.sources, @digest)
        end

        # It is no decision until some run has had it otherwise.
        def usual(aspect, holds, force = :outcome)
          condition = unknown(:boolean, aspect)
          holds && !Tracer.known?(condition) ? true : Tracer.force(offer(condition, true), holds, force, nil)
        end

        def offer(condition, outcome, few: false)
          texts = Tracing.muted { StringExamples.for(@call.operands, outcome, few:) }
          condition.tap { Tracer.offer(condition, outcome, texts) }
        end

        private

        def code(aspect)
          return if Tracing.muted { INCIDENTAL.match?(aspect) }

          constants = @constants ||= @call.constants
          Tracing.muted do
            call = ".#{@call.name}(#{constants.map(&:inspect).join(", ")})".squish.delete_suffix("()")
            call + aspect.to_s.scan(/\d+/).map { "[#{_1}]" }.join
          end
        end
      end
    end
  end
end
