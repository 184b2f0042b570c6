# frozen_string_literal: true

module Ote
  module Tracing
    # The symbolic session parameters and request parameters of one run.
    class Parameters
      # Routing sets these.
      ROUTING = %w[controller action].freeze

      def initialize
        @sent = {}
      end

      def value(kind, name, type, optional)
        term, stored = Tracer.param(kind, name, type, optional)
        # A search for an injection sends what a number should not be.
        return stored if type == :integer && stored.is_a?(String)

        Native::Deeds.signed(term) if Handler::Tokens::NAME.match?(name)
        value = Cell.new(stored, term).dress(Tracing.muted { Handler::Inputs.decode(stored, type) })
        @sent[name] = value if kind == :request && Terms.of(value)
        value
      end

      def choice(name, options)
        term, position = Tracer.param(:request, name, :integer, false)
        Terms.choose(term, position, (0...(options.size - 1)).to_a) ? options[position] : options.last
      end

      # None is known before it is asked for.
      def names = []

      def lack(what) = Tracer.give_up("Ote cannot tell #{what}. Send them in the handler, or use `ote.leave_out`")

      # Whether the run only tests what others have shown.
      def trial? = Native::Deeds.probe?

      def enqueue(job) = Native::Deeds.job(Terms.concrete(job))

      def reject = Tracer.reject.nil?

      def now
        @now ||= Tracer.param(:session, "Now", :time, false).then do |term, text|
          [term, Tracing.muted { Handler::Inputs.decode(text, :time) }]
        end
        Terms.wrap(Tracing.muted { @now.last.dup }, @now.first)
      end

      # Gives their terms back to the parameters that went through a URL or a body as text.
      def restore(parsed, key = nil)
        case parsed
        when Hash then parsed.to_a.each { |name, value| restore_entry(parsed, name, value) }
        when Array then parsed.map! { |value| restore(value, key) }
        when String, Integer then return symbolic(parsed, key.to_s)
        end
        parsed
      end

      private

      def restore_entry(hash, name, value)
        return if ROUTING.include?(name.to_s)

        restored = restore(value, name)
        hash[name] = restored unless restored.__id__ == value.__id__
      end

      def symbolic(received, key)
        return received if Terms.of(received)

        sent = [*@sent.slice(key).values, *@sent.values].find { |value| spells?(value, received) } or return received
        Terms.wrap(received, Terms.apply(received.is_a?(String) ? :to_text : :to_integer, sent))
      end

      def spells?(sent, received) = Tracing.muted { [sent.to_s, sent.as_json.to_s].include?(received.to_s) }
    end
  end
end
