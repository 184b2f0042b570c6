# frozen_string_literal: true

module Ote
  module Tracing
    module Calls
      # The hooks see all that these do to a value, or they say nothing about it.
      PLAIN = %w[== != === eql? equal? <=> < <= > >= ! nil? is_a? kind_of? instance_of? class frozen? present? blank?
                 presence in? between? acts_like? html_safe? respond_to? send __send__ public_send try try! then tap
                 constantize safe_constantize].freeze

      # One call that was made. `values` are its `self` and its operands, and the rest is what the hooks saw it do.
      Call = Struct.new(:place, :values, :escapes, :literals, :decided, :queried, :nested, :ran_block) do # rubocop:disable Lint/StructNewOverride
        def name = place.name
        def receiver = values[place.form == "method" ? 1 : 0]
        def operands = place.form == "function" ? values : values.drop(1)
        def arguments = operands.drop(1)

        # What `delegate` makes is the application's by its file, but is not rewritten.
        def own? = place.line && place.own?(receiver) && (nested || escapes.empty?)

        # The operands that are not written as constants. A constant symbol can equal one that has a term.
        def variables
          values.each_index.filter_map { [values[_1]] if literals[_1].zero? && (_1.positive? || place.form == "function") }
                .flatten(1)
        end

        # The terms that its result comes from. Which ones escape varies with their values, so operands go first.
        def sources
          @sources ||= Contents.of(variables).filter_map { Opaque.term(_1) }.then { Tracer.settled?(_1) ? escapes : _1 }
        end

        def opaque?(result)
          return false if queried || !Contents.data?(result) || Tracer.settled?(sources)
          return escapes.any? && !Terms.of(receiver).nil? if Opaque.term(result) && !(result in Symbol)

          made?(result) && (Opaque.object?(receiver) ? !(decided && Documents.own?(receiver)) : depends?(result))
        end

        # Whether a library has had a value that no hook follows. Code in C reads any but an integer unseen.
        def unmodelled?
          return true if escapes.any?

          unseen = variables.any? { Opaque.object?(_1) } || (!PLAIN.include?(name) && !Contents.holder?(receiver))
          unseen && !decided && variables.any? { Opaque.term(_1) && !(_1 in SymbolicInteger) }
        end

        # Rails gives these what to send, and what they return is no finding about it.
        def command? = place.form == "function" && (receiver in AbstractController::Base | ActionView::Base)

        private

        # A text that is added to is returned itself.
        def made?(result) = (result in String) && result.equal?(receiver) ? true : !Contents.include?(operands, result)

        def depends?(result)
          return !PLAIN.include?(name) || escapes.any? if result in String | Symbol | Float

          (escapes.any? && !ran_block) || (!nested && !ran_block && unmodelled? && !Contents.keeps?(result, operands))
        end
      end
    end
  end
end
