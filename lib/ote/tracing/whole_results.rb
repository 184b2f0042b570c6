# frozen_string_literal: true

module Ote
  module Tracing
    # A handler sees only some rows of a result. These methods answer for all of them, until the list is changed.
    module WholeResults
      # For a relation, and an array of its records.
      module Searches
        %i[any? all? none?].each do |name|
          define_method(name) do |*pattern, &block|
            next super(*pattern, &block) unless Tracing.run && pattern.empty?
            next WholeResults.search(self, name) { super(&block) } if block

            WholeResults.flags(self, name).then { _1.nil? ? super() : _1 }
          end
        end
      end

      # For a relation.
      module Listing
        def to_a
          list = super
          WholeResults.mark(list, WholeResults.result_of(list), Searches) if Tracing.run && Tracer.called_directly?
          list
        end
      end

      # For the array that `pluck` returns.
      module Column
        include Searches

        %i[include? member?].each do |name|
          define_method(name) { |value| WholeResults.member(self, value).then { _1.nil? ? super(value) : _1 } }
        end

        %i[sum min max].each do |name|
          define_method(name) do |*arguments, &block|
            (WholeResults.total(self, name) if arguments.empty? && !block) || super(*arguments, &block)
          end
        end
      end

      class << self
        def install = ActiveRecord::Relation.prepend(Searches, Listing)

        # `result` is the number that the tracer gave to it.
        def mark(list, result, methods)
          return list unless Tracing.run && result

          Tracing.run.lists[list] = [result, list.map(&:__id__)]
          list.extend(methods)
        end

        def result_of(records) = (Attributes.result_of(records.first) if records.size == 1)

        def member(list, value)
          result = marked(list) if value in Integer | String
          Terms.operand(value)&.then { Tracer.record_member(result, _1, Terms.native(value)) } if result
        end

        def total(list, function)
          term, total = marked(list)&.then { Tracer.record_total(_1, function) }
          Terms.wrap(total, term) if term
        end

        def flags(list, name)
          marked(list)&.then { Tracer.record_flag(_1, name != :all?) }&.then { _1 == (name == :any?) }
        end

        def search(list, name)
          rows = (list in ActiveRecord::Relation) ? list.records : list
          result = (list in ActiveRecord::Relation) ? result_of(rows) : marked(list)
          return yield unless result && rows.size == 1

          start = Tracer.steps
          Tracer.record_search(result, start, yield == (name == :any?)) == (name == :any?)
        end

        private

        def marked(list)
          result, elements = Tracing.run&.lists&.[](list)
          result if result && elements == list.map(&:__id__)
        end
      end
    end
  end
end
