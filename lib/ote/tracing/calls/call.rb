# frozen_string_literal: true

module Ote
  module Tracing
    module Calls
      # The hooks see all that these do to a value, or they say nothing about it.
      PLAIN = %w[== != === eql? equal? <=> < <= > >= ! nil? is_a? kind_of? instance_of? class frozen? present? blank?
                 presence in? between? acts_like? html_safe? respond_to? send __send__ public_send try try! then tap
                 constantize safe_constantize].freeze

      EQUALITY = %w[== != === eql?].freeze
      FLAT_KEY = 4

      # One call that was made. `given` are its `self` and its operands, and the rest is what the hooks saw it do.
      Call = Struct.new(:place, :given, :escapes, :literals, :decided, :queried, :nested, :ran_block, :direct) do
        def name = place.name
        def receiver = given[place.form == "method" ? 1 : 0]
        def operands = place.form == "function" ? given : given.drop(1)
        def arguments = operands.drop(1)

        # What `delegate` makes is the application's by its file, but is not rewritten.
        def own? = place.line && place.own?(receiver) && (nested || escapes.empty?)

        # Whether a value escaped in a method of the application's that was not rewritten, and that may test it.
        def unseen? = direct && !ran_block && place.line && place.own?(receiver) && !place.forwards?(receiver)

        # The operands that are not written as constants. A constant symbol can equal one that has a term.
        def variables
          given.each_index.filter_map { [given[_1]] if literals[_1].zero? && (_1.positive? || place.form == "function") }
                .flatten(1)
        end

        # The terms that its result comes from. Which ones escape varies with their values, so operands go first.
        def sources
          @sources ||= Contents.of(variables).filter_map { Opaque.term(_1) }.then { Tracer.settled?(_1) ? escapes : _1 }
        end

        def opaque?(result)
          return false if queried || !Contents.data?(result) || Tracer.settled?(sources)
          return true if picked?(result)
          return escapes.any? && !Terms.of(receiver).nil? if Opaque.term(result) && !(result in Symbol)

          made?(result) && (Opaque.object?(receiver) ? !(decided && Documents.own?(receiver)) : depends?(result))
        end

        # Whether a library has had a value that no hook follows. Code in C reads any but an integer unseen.
        def unmodelled?
          return true if escapes.any? || deep_key? || keys_compared?

          unseen = variables.any? { Opaque.object?(_1) } || (!plain? && !Contents.holder?(receiver))
          unseen && !decided && variables.any? { Opaque.term(_1) && !(_1 in SymbolicInteger) }
        end

        # Whether it may have changed a collection in place, by a step that no hook follows.
        def changed?(result) = escapes.any? && name.end_with?("!") && collection? && result.equal?(receiver)

        # Rails gives these what to send, and what they return is no finding about it.
        def command? = place.form == "function" && (receiver in AbstractController::Base | ActionView::Base)

        private

        def plain? = PLAIN.include?(name) && !(name == "in?" && (arguments in [String]))

        def collection? = (receiver in Array | Hash | Set | Enumerator) && !Documents.own?(receiver)

        # Hashes are compared by looking each key of one up in the other.
        def keys_compared?
          return false unless EQUALITY.include?(name) && (operands in [Hash, Hash])

          Contents.of(operands.flat_map(&:keys)).any? { Terms.of(_1) }
        end

        # One of several values, chosen by a test that no hook follows.
        def picked?(result)
          escapes.any? && (collection? || (receiver in String)) && !result.equal?(receiver) && !made?(result)
        end

        # The hooks compare only a short, flat list with the keys of a hash.
        def deep_key?
          return false unless (receiver in Hash | Set) && (arguments in [Array => key, *]) && !decided

          Names::LOOKUPS.include?(name) && !receiver.empty? && (key.size > FLAT_KEY || key.any?(Array))
        end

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
