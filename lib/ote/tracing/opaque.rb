# frozen_string_literal: true

module Ote
  module Tracing
    # The result of a step that no term can follow. It is an unknown that remembers its sources. Whether it is true,
    # nil or empty, and whether the step fails or runs its block, are decisions.
    class Opaque
      # Stands for a result that no run could bring about.
      INVENTED = "otei0x"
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
        def solid?(text) = Tracing.run&.texts&.[](text) || false

        def text?(value) = Tracing.run&.texts&.key?(value) || false
      end

      delegate :dress, :tag, :lengthen, to: :@dressing
      delegate :unknown, :usual, :offer, to: :@unknowns, private: true

      def initialize(call)
        @call = call
        @unknowns = Unknowns.new(call)
        @dressing = Dressing.new(call, @unknowns)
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

      # A made-up value, or a made-up kind of value, fails as no real one would. `error` is nil unless the
      # application has rescued it.
      def raised(error)
        return if Tracer.settled?(@call.sources) || Documents.own?(@call.receiver)
        return if Tracing.muted { (@call.receiver in INVENTED) || @call.undefined? }
        return if Tracing.run.cache_hit && (error in TypeError | nil)

        Tracer.force(offer(unknown(:boolean, :returns), true), false, :never, @call.place.number)
      end

      private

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

        value.nil? ? (invention if usual(:exists, false)) : (value if usual(:exists, true))
      end

      # What an earlier request has left in a cache can be a number too.
      def invention
        return INVENTED unless @call.receiver in ActiveSupport::Cache::Store

        Tracing.run.cache_hit = true
        Tracer.force(unknown(:boolean, "0"), true, :supposition, nil) ? INVENTED : 1
      end

      def doubt(value)
        return if @call.command? || TOTAL.match?(@call.name) || (value in Symbol) || !Opaque.term(value)

        Tracing.run.doubtful[value] = unknown(:boolean, :exists)
      end
    end
  end
end
