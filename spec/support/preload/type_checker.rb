# frozen_string_literal: true

require "rbs/test/setup"

# A handler makes the same few calls thousands of times. In each process, this checks the first calls of each method
# with each combination of argument and result classes.
module FirstCalls
  CHECKED = 5
  CLASS = Kernel.instance_method(:class)

  def call(receiver, trace)
    made = trace.method_call
    values = [*made.arguments, (made.return_value if made.return?), *trace.block_calls.first&.arguments]
    shape = [trace.method_name, *values.map { |value| CLASS.bind_call(value) }]
    super if ((@calls ||= Hash.new(0))[shape] += 1) <= CHECKED
  end
end

RBS::Test::Tester::MethodCallTester.prepend(FirstCalls)
