# frozen_string_literal: true

module Ote
  module Tracing
    # Follows a text that has become a symbol or an inquirer. It is compared with each name that the code has for it.
    module Names
      MAKERS = %w[to_sym intern inquiry].freeze
      LOOKUPS = %w[== != === eql? equal? include? member? exclude? in? key? has_key? [] fetch dig index].freeze
      # A name that is none of those listed.
      OTHER = :otei0x

      class << self
        def tag(name, term) = name.tap { Tracing.run.opaque[name] = term }

        # The result of a call that makes or uses a name. The block gives that of any other.
        def follow(call, result, &)
          term = Terms.of(call.receiver)
          return Tracer.settled?([term]) ? result : tag(result, term) if term && MAKERS.include?(call.name)

          names = call.variables.select { name?(_1) }
          names.one? ? use(call, names.first, result, &) : yield
        end

        def subject(call, value)
          return value unless Opaque.object?(value)
          return Opaque.new(call).lengthen(value) if value in Array

          Opaque.new(call).result(value) if value in ActiveSupport::StringInquirer
          (value in Symbol) ? arm(call, value) : value
        end

        private

        def arm(call, value)
          return choose(value, call.place.texts.map(&:to_sym)) if call.place.texts

          value.tap { Tracer.give_up("a symbol from #{source(value)} meets a `case` that does not list its names") }
        end

        def name?(value) = (value in Symbol | ActiveSupport::StringInquirer) && Opaque.object?(value)

        def source(name) = Tracer.column_name(Opaque.term(name)) || "the input"

        def use(call, name, result)
          own = name.equal?(call.receiver)
          return Terms.wrap(String.new(result), Opaque.term(name)) if own && %w[to_s name].include?(call.name)
          return inquire(name, call.name.chop) if own && inquiry?(call)

          lookup?(call) ? look_up(call, name, result) : yield
        end

        def lookup?(call) = LOOKUPS.include?(call.name) && !call.place.block

        def inquiry?(call) = (call.receiver in String) && call.name.end_with?("?") && !"".respond_to?(call.name)

        def inquire(inquirer, word) = !Terms.choose(Opaque.term(inquirer), String.new(inquirer), [word]).nil?

        def look_up(call, name, result)
          operands = call.operands.dup
          at = operands.index { _1.equal?(name) }
          operands[at] = choose(name, rivals(operands.reject.with_index { |_, other| other == at }))
          operands[at].equal?(name) ? result : operands.shift.public_send(call.name, *operands)
        end

        def rivals(operands)
          operands.flat_map { (_1 in Array | Set | Hash) ? _1.to_a : [_1] }.map { (_1 in Array) ? _1.first : _1 }
                  .select { _1 in Symbol | String }
        end

        # The name itself, unless another outcome is forced.
        def choose(name, rivals)
          text = String.new(name.to_s)
          words = rivals.map { (_1 in Symbol) ? _1.name : _1 }
          chosen = Terms.choose(Opaque.term(name), text, words)
          Tracing.muted do
            next name if chosen ? chosen == text : words.exclude?(text)

            (name in Symbol) ? (chosen || OTHER).to_sym : (chosen || OTHER).to_s
          end
        end
      end
    end
  end
end
