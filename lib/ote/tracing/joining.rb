# frozen_string_literal: true

module Ote
  module Tracing
    # Follows text that is put together from constants and values, by interpolation or by `join`.
    module Joining
      # Longer text is SQL or markup, and is seldom compared.
      LONGEST = 100

      class << self
        def interpolation(call, result)
          return result if Tracer.settled?(call.sources)

          joined(call.place.texts.zip(call.operands).flatten(1), result) || opaque(call, result)
        end

        # Nil unless it is that of an array of texts and integers.
        def join(call, result)
          list = call.receiver
          return unless call.name == "join" && (list in Array) && !Opaque.object?(list) && (result in String)

          joined(list.flat_map { [call.arguments.first, _1] }.drop(1), result)
        end

        private

        def opaque(call, result)
          Opaque.new(call).dress(result, "").tap { Tracing.run.texts[_1] = true if call.place.texts.any?(&:present?) }
        end

        def joined(pieces, result)
          return unless (result in String | Symbol) && result.size <= LONGEST && spells?(pieces, result)

          terms = pieces.compact.filter_map { term(_1) }
          return result if Tracer.settled?(terms)

          term = terms.reduce { |left, right| Tracer.apply(:concat, [left, right]) }
          (result in Symbol) ? Names.tag(result, term) : Terms.wrap(result, term)
        end

        def spells?(pieces, result)
          pieces.all? { _1 in String | Symbol | Integer | nil } &&
            Tracing.muted { pieces.map { _1.to_s.b }.join == result.to_s.b }
        end

        def term(piece)
          own = Opaque.term(piece)
          return Tracer.apply(:to_text, [own]) if own

          text = Tracing.muted { piece.to_s }
          Terms.operand(text) unless Tracing.muted { text.empty? }
        end
      end
    end
  end
end
