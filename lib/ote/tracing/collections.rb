# frozen_string_literal: true

module Ote
  module Tracing
    # Hashing compares nothing when it misses, so lookups branch over the keys before they hash.
    module Collections
      # Methods that hash their elements without a lookup that could be hooked.
      module Grouping
        def uniq(&block) = Collections.tell_apart(self, block) { |key| super(&key) }
        def uniq!(&block) = Collections.tell_apart(self, block) { |key| super(&key) }
        def group_by(&block) = Collections.tell_apart(self, block) { |key| Collections.with_frozen_keys(super(&key)) }

        def tally(*) = super.tap { uniq }
      end

      # Methods that look up several keys.
      module ManyKeys
        %i[values_at fetch_values slice except].each do |name|
          define_method(name) { |*keys, &block| super(*keys.each { |key| key?(key) }, &block) }
        end

        %i[<= < >= >].each do |name|
          define_method(name) { |other| super(other).tap { other.to_hash.each_key { |key| key?(key) } } }
        end
      end

      class << self
        def install
          Hash.prepend(Module.new.tap { |hooks| Native::Hooks.lookups(hooks) }, ManyKeys)
          Array.prepend(Grouping)
        end

        # The key of `hash` that equals `key`, or else `key`.
        def key_for(hash, key)
          return key if hash.compare_by_identity?

          hash.empty? ? key : among(hash.keys, key, hash.frozen?)
        end

        # The one of `keys` that equals `key`, or else `key`. `frozen` is said of the collection that has them.
        def among(keys, key, frozen)
          candidates(keys, key, frozen).find { |rival| identity(rival) == identity(key) } || key
        end

        def symbolic?(key) = (key in Array | Struct) ? key.to_a.any? { Terms.of(_1) } : Terms.of(identity(key))

        def tell_apart(array, block)
          return yield block unless Tracing.run && array.size.between?(2, Terms::MOST_OPTIONS)

          seen = []
          yield(proc { |element| (block ? block.call(element) : element).tap { |key| remember(seen, key) } })
        end

        # Ruby copies and freezes a string key, but not one of a subclass.
        def with_frozen_keys(groups)
          return groups unless groups.is_a?(Hash) && groups.keys.any?(SymbolicString)

          groups.transform_keys { |key| SymbolicString === key ? -key : key } # rubocop:disable Style/CaseEquality
        end

        # `eql?` just after `hash` is a hash table checking a hit, and its misses would go unrecorded.
        def probe(value)
          @probed = value
          yield
        end

        def probing?(left, right)
          probed = @probed
          [left, right].any? { |side| side.__id__ == probed.__id__ }
        end

        private

        # The keys that a lookup branches over.
        def candidates(keys, key, frozen)
          rivals = rivals(keys, key)
          symbolic?(key) && table?(rivals, key, frozen) ? rivals : rivals.select { |rival| symbolic?(rival) }
        end

        def remember(seen, key)
          known = rivals(seen, key).any? do |rival|
            (symbolic?(rival) || symbolic?(key)) && identity(rival) == identity(key)
          end
          seen << key unless known
        end

        def identity(key) = key.is_a?(ActiveRecord::Base) ? key.id : key

        def rivals(keys, key)
          kind = [Integer, String, Array].find { |klass| klass === key } # rubocop:disable Style/CaseEquality
          return keys.grep(kind) if kind

          key.is_a?(Struct) || (key.is_a?(ActiveRecord::Base) && key.id) ? keys.grep(key.class) : []
        end

        # Whether the hash's constant keys are the application's own, and not a library's cache.
        def table?(rivals, key, frozen)
          return false if rivals.all? { |rival| symbolic?(rival) } || !(frozen || Tracer.called_directly?)
          return true if rivals.size <= Terms::MOST_OPTIONS

          Array(identity(key)).each { Terms.escape(_1) }
          false
        end
      end
    end
  end
end
