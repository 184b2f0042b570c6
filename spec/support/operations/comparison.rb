# frozen_string_literal: true

require "active_support/all"
require "active_support/testing/time_helpers"
require "bigdecimal/util"
require "set"
require "yaml"
require_relative "operands"

# Runs inside the application: finds the expressions whose outcome changes when an operand is symbolic.
class Comparison
  include ActiveSupport::Testing::TimeHelpers

  # What the clock says during a run.
  NOW = Time.utc(2030, 6, 15, 12)
  SEEDS = (1..12)
  SYMBOLIC = [%i[a], %i[b], %i[a b]].freeze
  # A range over a faulty integer can go on for ever.
  MEMORY = 3 << 30
  # With random arguments `crypt` and `unpack` can read memory that they should not. The rest are for Marshal.
  LEFT_OUT = /\A(crypt|unpack1?|_dump|marshal_\w+)\z/

  Case = Struct.new(:source, :code, :kinds, :plain)

  def initialize(groups)
    Process.setrlimit(:AS, [MEMORY, Process.getrlimit(:AS).last].min) if RUBY_PLATFORM.include?("linux")
    travel_to(NOW) { @groups = groups.transform_values { |kinds, lines| cases(kinds, lines) } }
  end

  # JSON: for each group, one line for each expression that differs.
  def faults(ote)
    found = @groups.transform_values { |cases| cases.filter_map { |example| fault(example, ote) } }
    Ote::Tracing.muted { JSON.generate(found) }
  end

  private

  def cases(kinds, lines) = lines.flat_map { expand(_1, kinds.first) }.map { |source| prepare(source, kinds) }

  def expand(line, kind)
    return [line] unless line.include?("METHOD")

    names = Operands.new(1).public_send(kind).class.public_instance_methods - Object.public_instance_methods
    names.grep_v(LEFT_OUT).sort.map { |name| line.gsub("METHOD", name.to_s) }
  end

  # The code counts as the application's own, since some hooks act only on that.
  def prepare(source, kinds)
    text = "->(a, b) { #{source} }"
    code = TOPLEVEL_BINDING.eval(text, Rails.root.join("app/operation.rb").to_s)
    Case.new(source, code, kinds, SEEDS.to_h { |seed| [seed, describe(attempt(code, operands(kinds, seed)))] })
  end

  def operands(kinds, seed)
    source = Operands.new(seed)
    { a: source.public_send(kinds.first), b: source.public_send(kinds.last) }
  end

  def fault(example, ote)
    variants = example.source.match?(/\bb\b/) ? SYMBOLIC : SYMBOLIC.take(1)
    example.plain.to_a.product(variants).each do |(seed, plain), names|
      outcome = traced(example, seed, names, ote)
      next if outcome == plain

      return "#{example.source} with #{operands(example.kinds, seed)}, #{names} symbolic: #{outcome}, not #{plain}"
    end
    nil
  end

  def traced(example, seed, names, ote)
    values = operands(example.kinds, seed)
    names.each { |name| values[name] = Operands.symbolic(values[name], ote, name) || values[name] }
    result = attempt(example.code, values)
    Ote::Tracing.muted { describe(result) }
  end

  def attempt(code, values)
    result = code.call(*values.values)
    result.is_a?(Enumerator) ? result.first(8) : result
  rescue StandardError, SystemStackError, NoMemoryError => e
    e.class
  end

  def describe(value)
    case value
    when Array, Set, Hash then "#{value.class}[#{value.map { |element| describe(element) }.join(", ")}]"
    when String then "#{value.class}(#{value.b.inspect}, #{value.encoding}#{", frozen" if value.frozen?})"
    when ActiveSupport::Duration then "Duration(#{describe([value.value, value.parts])})"
    else "#{value.class}(#{value.inspect.gsub(/:0x\h+/, "")})"
    end
  end
end
