# frozen_string_literal: true

module Ote
  module Tracing
    # The result of a step that no term can follow. It is an unknown that remembers its sources. Whether it is true,
    # nil or empty, and whether the step fails or runs its block, are decisions.
    class Opaque
      # Stands for a result that no run could bring about.
      INVENTED = "otei0x"
      MOST_PARTS = 4
      # These never give nil.
      TOTAL = /\A(to_[a-z]+|\w+case|\w*strip|\w+ize|g?sub|tr|squish|truncate|reverse|join|split|chars|lines|scan|size|
                 length|count|sum|map|round|strftime|iso8601|format|sprintf|\w*digest|html_safe|[-+*%]|<<|[tl])\z/x

      class << self
        def term(value) = Terms.of(value) || Tracing.run.opaque[value]

        # Whether it has no class of its own for the hooks to know it by.
        def object?(value) = !Terms.of(value) && Tracing.run.opaque.key?(value)

        # The application tests a result that could have been nil.
        def absent?(value) = !Tracer.force(Tracing.run.doubtful[value], true, :outcome, nil)

        # What a type of the application's own has made of a cell.
        def cell(value, term)
          place = Calls::Place.new(Calls::OWN, "function", "a column's type")
          new(Calls::Call.new(place, [nil], [term], 0)).dress(value, "")
        end

        # Whether a text has more in it than what its sources gave.
        def solid?(text) = Tracing.run&.solid&.key?(text) || false
      end

      def initialize(call)
        @call = call
        call.variables.each { |value| Terms.of(value)&.then { Terms.enumerate(_1, value) } }
      end

      def result(value)
        return value if Tracer.settled?(@call.sources)

        usual(:returns, true, :never)
        usual(:yields, @call.ran_block, :never) if @call.place.block && !(value in Enumerator)
        return truth(value) if value in true | false

        value = presence(value)
        value.nil? ? nil : dress(value, "").tap { doubt(_1) }
      end

      # A made-up value fails as no real one would.
      def raised
        return if Tracer.settled?(@call.sources) || Tracing.muted { @call.receiver in INVENTED }

        Tracer.force(offer(unknown(:boolean, :returns), true), false, :never, @call.place.number)
      end

      # A list that is about to be taken apart may have had another length.
      def lengthen(list)
        return list if Tracer.settled?(@call.sources)

        size = (0...MOST_PARTS).find { !Tracer.force(unknown(:boolean, _1.to_s), _1 < list.size, :supposition, nil) }
        parts = Array.new(size || [list.size, MOST_PARTS].max) { |at| list.fetch(at) { dress(INVENTED, "/#{at}") } }
        parts.size == list.size ? list : tag(parts, "")
      end

      def dress(value, part)
        case value
        when String then text(value, part)
        when Integer, Float, BigDecimal, Time, Date then scalar(value, part)
        when Array, Hash then tag(filled(value, part), part)
        else Calls::Contents.data?(value) && !(value in nil | true | false) ? tag(value, part) : value
        end
      end

      def tag(value, part) = value.tap { Tracing.run.opaque[value] = unknown((value in Symbol) ? :text : :other, part) }

      private

      def unknown(type, aspect)
        @digest ||= Tracing.muted do
          @call.operands.grep(->(it) { it in String | Symbol | Numeric | Regexp }).map { Terms.concrete(_1) }.hash
        end
        Tracer.unknown(["#{@call.name}\n#{aspect}", @call.place.number], type, @call.sources, @digest)
      end

      def truth(value)
        return value unless test?(value)
        return nullness(value) if %w[nil? !].include?(@call.name)

        Tracer.force(offer(unknown(:boolean, :holds), !value, few: true), value, :outcome, nil)
      end

      def test?(value)
        return false if %w[blank? present? empty?].include?(@call.name) && Opaque.solid?(@call.receiver)

        @call.place.used && (@call.place.test? || !(value || @call.command?))
      end

      def nullness(value) = Tracing.run.doubtful.key?(@call.receiver) ? Opaque.absent?(@call.receiver) : value

      def presence(value)
        return value if !@call.place.used || (@call.command? && !@call.place.test?)

        value.nil? ? (INVENTED if usual(:exists, false)) : (value if usual(:exists, true))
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

      def doubt(value)
        return if @call.command? || TOTAL.match?(@call.name) || (value in Symbol) || !Opaque.term(value)

        Tracing.run.doubtful[value] = unknown(:boolean, :exists)
      end

      def text(value, part)
        own = value.instance_of?(String) && !value.equal?(@call.receiver)
        dressed = own ? Terms.wrap(value, unknown(:text, part)) : tag(value, part)
        Tracing.run.solid[dressed] = true if framed?(value)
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
