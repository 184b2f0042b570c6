# frozen_string_literal: true

module Ote
  module Tracing
    module Calls
      # Whether what a library has done in one call relies on a symbolic value, in a way that the hooks have missed.
      class Reliance
        # The hooks see all that these do to a value, or they say nothing about it.
        PLAIN = %w[== != === eql? equal? <=> < <= > >= ! nil? is_a? kind_of? instance_of? class frozen? present? blank?
                   presence in? between? acts_like? html_safe? respond_to? send __send__ public_send try try! then tap
                   presence_in constantize safe_constantize utc? gmt?].freeze
        # These take an element out of a collection, as it is.
        REMOVERS = %w[shift pop delete delete_at].freeze
        EQUALITY = %w[== != === eql?].freeze
        # The hooks compare a list with the keys of a hash only if it is flat, and this short.
        FLAT_KEY = 4

        delegate :name, :receiver, :operands, :arguments, :variables, :decided, to: :@call, private: true

        def initialize(call)
          @call = call
        end

        def opaque?(result)
          return false if accounted? || !Contents.data?(result) || Tracer.settled?(@call.sources)

          picked?(result) || (followed?(result) ? escaped? && !Terms.of(receiver).nil? : derived?(result))
        end

        # No decision that a library has made on the way says whether a file is there.
        def fails_unseen?(error) = unmodelled? || ((error in SystemCallError) && variables.any? { Opaque.term(_1) })

        # Whether it may have changed a collection in place.
        def changed?(result) = escaped? && name.end_with?("!") && collection? && result.equal?(receiver)

        private

        def unmodelled? = escaped? || deep_key? || keys_compared? || read_unseen?

        # A query has decisions of its own, and what `stale?` says is the request's choice.
        def accounted? = @call.queried || name == "stale?"

        def escaped? = @call.escapes.any?

        def followed?(result) = Opaque.term(result) && !(result in Symbol)

        def collection? = (receiver in Array | Hash | Set | Enumerator) && !Documents.own?(receiver)

        def plain?
          return collection? && REMOVERS.include?(name) unless PLAIN.include?(name)

          !(%w[in? presence_in].include?(name) && (arguments in [String]))
        end

        # One of several values, chosen by a test that no hook follows.
        def picked?(result)
          escaped? && (collection? || (receiver in String)) && !result.equal?(receiver) && !made?(result)
        end

        # A text that is added to is returned itself.
        def made?(result) = ((result in String) && result.equal?(receiver)) || !Contents.include?(operands, result)

        def derived?(result)
          return false unless made?(result)
          return !(decided && Documents.own?(receiver)) if Opaque.object?(receiver)

          (result in String | Symbol | Float) ? !plain? || escaped? : !@call.ran_block && computed?(result)
        end

        def computed?(result) = escaped? || (!@call.nested && unmodelled? && !Contents.keeps?(result, operands))

        # Code in C reads any value but an integer with no hook to see it.
        def read_unseen?
          return false if explained? || variables.none? { Opaque.term(_1) && !(_1 in SymbolicInteger) }

          !(plain? || Contents.holder?(receiver)) || variables.any? { Opaque.object?(_1) }
        end

        # A method of a text may ask whether that is blank, and then go on to parse it.
        def explained? = decided && (!(receiver in String) || @call.place.test? || plain?)

        def deep_key?
          return false unless (receiver in Hash | Set) && (arguments in [Array => key, *]) && !decided

          Names::LOOKUPS.include?(name) && !receiver.empty? && (key.size > FLAT_KEY || key.any?(Array))
        end

        # Hashes are compared by looking each key of one up in the other.
        def keys_compared?
          return false unless EQUALITY.include?(name) && (operands in [Hash, Hash])

          Contents.of(operands.flat_map(&:keys)).any? { Terms.of(_1) }
        end
      end
    end
  end
end
