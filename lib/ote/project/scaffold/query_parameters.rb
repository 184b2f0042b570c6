# frozen_string_literal: true

module Ote
  class Project
    class Scaffold
      # The name in each `params[:name]` of an action, of its controller's own filters, and of the methods that they
      # call. It reads their bytecode, which is the same however the source is laid out.
      class QueryParameters
        READERS = %i[[] fetch expect require].freeze
        # One of these next shows that the value is a hash, which a handler cannot declare.
        NESTED = %i[[] dig permit permit! fetch to_unsafe_h each].freeze
        ROUTING = %w[controller action format].freeze
        CODE = "YARVInstructionSequence/SimpleDataFormat"

        # A call, or a symbol or a string that is put on the stack.
        Step = Struct.new(:call, :constant)

        def initialize(route)
          @controller = route.controller
          @action = route.action.to_sym
          @seen = Set.new
        end

        def names = @names ||= [@action, *filters].flat_map { read_by(_1) }.uniq - ROUTING

        private

        # Those of the application's base controller sign a user in or choose a locale, the same on every page.
        def filters
          classes = @controller.ancestors.grep(Class).select(&:name)
          base = classes.reverse.find { own?(Object.const_source_location(_1.name)) }
          filters_of(@controller) - (base == @controller ? [] : filters_of(base))
        end

        def filters_of(controller) = controller._process_action_callbacks.map(&:filter).grep(Symbol)

        def own?(location) = Source.own?(location&.first.to_s)

        def read_by(name)
          return [] unless @seen.add?(name) && (method = own_method(name))

          steps = steps(RubyVM::InstructionSequence.of(method).to_a)
          keys(steps) + steps.filter_map(&:call).flat_map { read_by(_1) }
        end

        def own_method(name)
          return unless @controller.method_defined?(name) || @controller.private_method_defined?(name)

          @controller.instance_method(name).then { _1 if own?(_1.source_location) }
        end

        # Those of a block come after the call that takes it.
        def steps(code)
          code.last.grep(Array).flat_map do |instruction, *operands|
            blocks = operands.grep(Array).select { _1.first == CODE }
            [step(instruction, operands), *blocks.flat_map { steps(_1) }].compact
          end
        end

        def step(instruction, operands)
          return Step.new(nil, operands.first) if instruction.start_with?("put") && (operands.first in Symbol | String)

          operands.grep(Hash).pick(:mid)&.then { Step.new(_1) }
        end

        def keys(steps)
          [*steps, Step.new, Step.new].each_cons(5).filter_map do |receiver, key, reader, *after|
            next unless receiver.call == :params && key.constant && READERS.include?(reader.call)

            key.constant.to_s unless NESTED.include?(after.filter_map(&:call).first)
          end
        end
      end
    end
  end
end
