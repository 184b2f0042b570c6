# frozen_string_literal: true

module Ote
  module Tracing
    class Opaque
      # The terms that stand for what one call does, each for one aspect of it.
      class Unknowns
        def initialize(call)
          @call = call
        end

        def unknown(type, aspect)
          @digest ||= Tracing.muted do
            @call.operands.grep(->(it) { it in String | Symbol | Numeric | Regexp }).map { Terms.concrete(_1) }.hash
          end
          Tracer.unknown(["#{@call.name}\n#{aspect}", @call.place.number], type, @call.sources, @digest)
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
      end
    end
  end
end
