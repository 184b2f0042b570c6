# frozen_string_literal: true

module Ote
  module Tracing
    class Opaque
      # Gives a call's result, and each of its parts, an unknown as its term.
      class Dressing
        MOST_PARTS = 4

        delegate :unknown, :usual, to: :@unknowns, private: true

        def initialize(call, unknowns)
          @call = call
          @unknowns = unknowns
        end

        def dress(value, part)
          case value
          when String then text(value, part)
          when Integer, Float, BigDecimal, Time, Date then scalar(value, part)
          when Array, Hash then tag(filled(value, part), part)
          else Calls::Contents.data?(value) && !(value in nil | true | false) ? tag(value, part) : value
          end
        end

        def tag(value, part)
          value.tap { Tracing.run.opaque[value] = unknown((value in Symbol) ? :text : :other, part) }
        end

        # A list that is about to be taken apart may have had another length.
        def lengthen(list)
          size = length(list) unless Tracer.settled?(@call.sources)
          return list if size.nil? || size == list.size

          tag(Array.new(size) { |at| list.fetch(at) { dress(INVENTED, "/#{at}") } }, "")
        end

        private

        def length(list)
          size = (0...MOST_PARTS).find { !Tracer.force(unknown(:boolean, _1.to_s), _1 < list.size, :supposition, nil) }
          size || [list.size, MOST_PARTS].max
        end

        def text(value, part)
          own = value.instance_of?(String) && !value.equal?(@call.receiver)
          dressed = own ? Terms.wrap(value, unknown(:text, part)) : tag(value, part)
          Tracing.run.texts[dressed] ||= framed?(value)
          own && value.frozen? ? dressed.freeze : dressed
        end

        def framed?(text)
          pieces = Calls::Contents.of(@call.variables).select { Opaque.term(_1) && (_1 in String | Integer) }
          Tracing.muted do
            bytes = String.new(text).b
            bytes.start_with?("<") || pieces.map { _1.to_s.b }.any? { bytes.include?(_1) && bytes.sub(_1, "").present? }
          end
        end

        def scalar(value, part)
          type = { Integer => :integer, Float => :real, BigDecimal => :real, Date => :date }.fetch(value.class, :time)
          if Terms.native(value)
            Terms.wrap(value.duplicable? ? value.dup : value, unknown(type, part))
          else
            tag(value, part)
          end
        end

        # A copy, since a library may keep what it returns.
        def filled(value, part)
          return value unless [Array, Hash].include?(value.class) && value.size <= Calls::Contents::WIDEST
          return value.transform_values.with_index { |item, at| element(item, part, at) } if value.is_a?(Hash)

          (fills?(value, part) ? [INVENTED] : value).map.with_index { |item, at| element(item, part, at) }
        end

        def element(item, part, at) = Opaque.term(item) || part.count("/") > 1 ? item : dress(item, "#{part}/#{at}")

        def fills?(list, part) = part.empty? && list.empty? && @call.place.used && usual(:fills, false)
      end
    end
  end
end
