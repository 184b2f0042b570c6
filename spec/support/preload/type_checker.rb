# frozen_string_literal: true

require "rbs/test/setup"

# `Kernel#class`, which not every object has, and which a symbolic value overrides.
BasicObject.define_method(:__class__, Kernel.instance_method(:class))

# A handler makes the same few calls thousands of times. In each process, this checks the first calls of each method
# with each combination of argument and result classes.
module FirstCalls
  CHECKED = 5
  COUNTS = {}.compare_by_identity

  # Of a method or a block. It stands for RBS's own record, which is slow to make.
  Call = Struct.new(:arguments, :return_value, :returned) do
    alias_method :return?, :returned

    def finish(value)
      self.returned = true
      self.return_value = value
    end
  end

  # RBS compiles a long wrapper for each method, which each fork has to warm up. These share one body.
  module Wrappers
    def hook_method_source(_prefix, name, key, random:, params:)
      wrapper, original = alias_names(name, random)
      list = [*params.take_while { _1.first == :req }.each_index.map { "required#{_1}" }, "*rest"].join(", ")
      [1, "ruby2_keywords def #{wrapper}(#{list}, &block); " \
          "::FirstCalls.call(self, #{[original.to_sym, name, key.to_sym]}, [#{list}], block); end"]
    end
  end

  class << self
    def call(receiver, (original, method_name, key), arguments, block)
      method_call = Call.new(arguments)
      block_calls = []
      method_call.finish(receiver.__send__(original, *arguments, &(block && recording(block, block_calls))))
    ensure
      if due?(original, method_call, block_calls.first)
        trace = RBS::Test::CallTrace.new(method_name:, method_call:, block_calls:, block_given: !block.nil?)
        RBS::Test::Observer.notify(key.name, receiver, trace)
      end
    end

    private

    # Its `self` is another if it is given to `instance_exec`.
    def recording(block, calls)
      proc do |*arguments, &inner|
        calls << (call = Call.new(arguments))
        call.finish(FirstCalls.equal?(self) ? block.call(*arguments, &inner) : instance_exec(*arguments, &block))
      end.tap(&:ruby2_keywords)
    end

    def due?(method, call, block_call)
      counts = COUNTS[method] ||= {}.compare_by_identity
      [*call.arguments, call.return_value, *block_call&.arguments].each do |value|
        counts = counts[value.__class__] ||= {}.compare_by_identity
      end
      (counts[:calls] = (counts[:calls] || 0) + 1) <= CHECKED
    end
  end
end

RBS::Test::Hook.singleton_class.prepend(FirstCalls::Wrappers)
