# frozen_string_literal: true

module Ote
  module Tracing
    # An integer with a term. The VM does not take it for an integer, so each of Integer's methods is replaced here.
    class SymbolicInteger < Integer
      SAME = %i[to_i dup clone +@ ord numerator real as_json].freeze
      TEXT = %i[to_s to_param to_fs to_formatted_s inspect].freeze
      # These say nothing about the value.
      NEUTRAL = %i[finite? infinite? integer? real? size html_safe? blank? present? duplicable? to_json].freeze
      # A smaller number in hand-built SQL is likelier to be a constant.
      UNUSUAL = 1_000
      ROUNDING = %i[round floor ceil truncate].freeze

      # Lets `5.eql?(symbolic)` hold, and with it every hash lookup.
      module Equality
        def eql?(other) = (other in SymbolicInteger) ? other.eql?(self) : super
      end

      class << self
        def build(value, term, run) = Native::Allocator.integer(self).ote_initialize(value, term, run)

        def _load(text) = Integer(text)

        # By now the application has added its own methods to Integer.
        def install
          Integer.prepend(Equality)
          inherited = Integer.instance_methods.select { |name| Integer.instance_method(name).source_location.nil? }
          inherited += %i[~ bit_length times to_bn].select { |name| Integer.method_defined?(name) }
          inherited -= [Object, Comparable].flat_map(&:instance_methods) + instance_methods(false)
          (inherited | NEUTRAL).each { |name| delegate(name) }
        end

        private

        def delegate(name)
          define_method(name) do |*args, **options, &block|
            next self if ROUNDING.include?(name) && args.empty? && options.empty?

            [self, *args].each { |value| Terms.escape(value) } unless NEUTRAL.include?(name)
            ote_value.public_send(name, *args.map { |arg| Terms.concrete(arg) }, **Numbers.plain(options), &block)
          end
        end
      end

      attr_reader :ote_value

      def ote_initialize(value, term, run)
        @ote_value = value
        @ote_term = term
        @ote_run = run
        freeze
      end

      def ote_term(run) = (@ote_term if @ote_run.equal?(run))

      def class = Integer
      def instance_of?(klass) = klass == Integer
      def _dump(_depth) = ote_value.to_s
      def encode_with(coder) = coder.represent_object(nil, ote_value)
      def instance_variables = []

      SAME.each do |name|
        define_method(name) do |*args, **options|
          tap do
            ote_value.public_send(name, *args, **options)
          end
        end
      end

      TEXT.each do |name|
        define_method(name) do |*args|
          text = ote_value.public_send(name, *args.map { |arg| Terms.concrete(arg) })
          term = Terms.of(self) or next text
          Tracer.note_printed(term, ote_value)
          # Code in C, as for a list, copies the text and loses its term.
          Terms.escape(self) if name == :inspect && Source.native?(caller_locations(1, 2))
          args.empty? ? Terms.wrap(text, Tracer.apply(:to_text, [term])) : text
        end
      end

      Numbers::OPERATORS.each do |name|
        define_method(name) do |other|
          Numbers.operate(name, self, other, Tracing.muted { ote_value.public_send(name, Terms.concrete(other)) })
        end
      end

      def ===(other) = self == other
      def equal?(other) = super || eql?(other)

      def eql?(other)
        return false unless other in Integer

        Collections.probing?(self, other) ? ote_value == Terms.concrete(other) : self == other
      end

      def hash = Collections.probe(self) { ote_value.hash }

      # `5 + symbolic` arrives here, from a method that goes on to call itself on the pair.
      def coerce(other)
        return [Numbers::Reflected.new(other), self] if Numbers::Reflected.for?(caller_locations(1, 1).first)

        Terms.escape(self)
        ote_value.coerce(Terms.concrete(other))
      end

      # `format("%d", id)` arrives here, perhaps on its way into SQL.
      def to_int
        Terms.of(self)&.then { |term| Tracer.note_printed(term, ote_value) if ote_value.abs >= UNUSUAL }
        Terms.escape(self)
        ote_value
      end

      def div(other) = (other in Integer) ? self / other : Numbers.concretely(:div, self, other)
      def divmod(other) = (other in Integer) ? [self / other, self % other] : Numbers.concretely(:divmod, self, other)
      def &(other) = Numbers.mask(self, other)
      def anybits?(mask) = (mask in Integer) ? self & mask != 0 : Numbers.concretely(:anybits?, self, mask)
      def allbits?(mask) = (mask in Integer) ? self & mask == mask : Numbers.concretely(:allbits?, self, mask)
      def nobits?(mask) = !anybits?(mask)
      def nonzero? = zero? ? nil : self
      def zero? = self == 0 # rubocop:disable Style/NumericPredicate
      def positive? = self > 0 # rubocop:disable Style/NumericPredicate
      def negative? = self < 0 # rubocop:disable Style/NumericPredicate
      def even? = (self % 2).zero?
      def odd? = !even?
      def -@ = 0 - self
      def abs = negative? ? -self : self
      def succ = self + 1
      def pred = self - 1
      def to_f = Terms.of(self) ? Terms.wrap(ote_value.to_f, Terms.apply(:to_real, self)) : ote_value.to_f

      alias next succ
      alias magnitude abs
      alias modulo %
    end
  end
end
