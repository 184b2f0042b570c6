# frozen_string_literal: true

module Ote
  module Tracing
    module Numbers
      # Range's methods have ways of their own for the integers that the VM knows, and more with each version of Ruby.
      # With a symbolic end they would give nil, raise, or count one by one.
      module Ranges
        # Since Ruby 3.4, only a plain beginning will do.
        def size
          return super unless ote_symbolic_begin?

          Range.new(0, self.end && (self.end - self.begin), exclude_end?).size
        end

        def count(*item) = item.empty? && !block_given? && ote_symbolic? ? size : super

        # An enumerator that is made in C does not ask the range for its size.
        def each = !block_given? && ote_symbolic_begin? ? enum_for { size } : super

        def reverse_each(&)
          return ote_concrete(:reverse_each).reverse_each(&) if ote_beginless?

          !block_given? && ote_symbolic? ? enum_for(:reverse_each) { size } : super
        end

        def max(*count, &block)
          last = [*count, block].none?
          return super if last && !exclude_end?
          return ote_concrete(:max).max(*count, &block) if ote_beginless?

          last && ote_symbolic? ? Range.new(self.begin, self.end - 1).max : super
        end

        private

        def ote_symbolic? = [self.begin, self.end].then { |ends| ends.any?(SymbolicInteger) && ends.all?(Integer) }
        def ote_symbolic_begin? = self.begin.is_a?(SymbolicInteger)
        def ote_beginless? = self.begin.nil? && self.end.is_a?(SymbolicInteger)

        def ote_concrete(_name)
          Terms.escape(self.end)
          Range.new(nil, self.end.ote_value, exclude_end?)
        end
      end
    end
  end
end
