# frozen_string_literal: true

module Ote
  module Tracing
    module Calls
      # One call that was made. `given` are its `self` and its operands, and the rest is what the hooks saw it do.
      Call = Struct.new(:place, :given, :escapes, :literals, :decided, :queried, :nested, :ran_block, :direct) do
        def name = place.name
        def receiver = given[place.form == "method" ? 1 : 0]
        def operands = place.form == "function" ? given : given.drop(1)
        def arguments = operands.drop(1)

        # What `delegate` makes is the application's by its file, but is not rewritten.
        def own? = place.line && place.own?(receiver) && (nested || escapes.empty?)

        # Whether a value escaped in code of the application's that was not rewritten, and that may test it.
        def unseen? = direct && !ran_block && place.line && place.own?(receiver) && !place.forwards?(receiver)

        # The operands that are not written as constants. A constant symbol can equal one that has a term.
        def variables
          @variables ||= given.select.with_index { |_, at| literals[at].zero? && at >= given.size - operands.size }
        end

        # The operands that say what it does. A text that is not written in the call could be a key.
        def constants
          operands.select.with_index(given.size - operands.size) do |value, at|
            next true if literals[at] == 1 && !value.equal?(receiver)

            (value in Regexp | Symbol | Numeric) && !Opaque.term(value)
          end
        end

        # The terms that its result comes from. Which ones escape varies with their values, so operands go first.
        def sources
          @sources ||= Contents.of(variables).filter_map { Opaque.term(_1) }.then { Tracer.settled?(_1) ? escapes : _1 }
        end

        # It then fails whatever the values are.
        def undefined? = place.form == "method" && (receiver in Kernel) && !receiver.respond_to?(name)

        # Its validations are decisions of their own.
        def saving? = name.match?(/\A(save|update|create)!\z/) && Contents.holder?(receiver)

        # Rails gives these what to send, and what they return is no finding about it. `Float()` is Ruby's.
        def command?
          (receiver in AbstractController::Base | ActionView::Base) && place.form == "function" && name !~ /\A[A-Z]/
        end
      end
    end
  end
end
