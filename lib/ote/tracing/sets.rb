# frozen_string_literal: true

module Ote
  module Tracing
    # Does for a Set what the hooks on Hash do: it branches over the elements before it hashes.
    module Sets
      # A larger set is not searched for symbolic elements, as a larger hash is not.
      SMALL = 4

      # Methods that look up one element.
      module One
        %i[include? member? === add << add? delete delete?].each do |name|
          define_method(name) { |element| super(Sets.element_for(self, element)) }
        end
      end

      # Methods that look up each element of other collections.
      module Many
        %i[merge replace subtract & intersection | + union - difference ^ == <=> intersect? disjoint? subset? <=
           proper_subset? < superset? >= proper_superset? >].each do |name|
          define_method(name) { |*others| super(*others.map { Sets.compare(self, _1) }) }
        end
      end

      # For a new set.
      module Filling
        def initialize(elements = nil, &block)
          traced = Tracing.run && elements.is_a?(Enumerable)
          traced ? super(nil, &nil) : super
          elements.each_entry { add(block ? block.call(_1) : _1) } if traced
        end
      end

      # For the class.
      module Literal
        def [](*elements) = Tracing.run ? new(elements) : super
      end

      class << self
        def install
          Set.prepend(Many)
          return unless Compatibility.native_set?

          Set.prepend(One, Filling)
          Set.singleton_class.prepend(Literal)
        end

        def element_for(set, element)
          return element if !Tracing.run || set.compare_by_identity?

          # Ruby copies and freezes a string, but not one of a subclass.
          element = -element if element.is_a?(SymbolicString)
          traced?(set, element) ? Collections.among(set.to_a, element, set.frozen?) : element
        end

        def traced?(set, element)
          Collections.symbolic?(element) || (set.size <= SMALL && set.any? { Collections.symbolic?(_1) })
        end

        # The elements of `other` can also equal each other.
        def compare(set, other)
          return other unless Tracing.run && other.is_a?(Enumerable)

          elements = (other in Set | Hash) ? other : other.to_a
          elements.each { |element| element_for(set, element) }
          elements.uniq if elements.is_a?(Array)
          elements
        end
      end
    end
  end
end
