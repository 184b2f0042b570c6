# frozen_string_literal: true

require "active_support/all"
require "timeout"

# Makes a test of the signed-in user out of any public method, such that some users pass it and others do not.
module Guards
  User = Struct.new(:name, :karma, :seen_at)
  # `passing` has the values of some users who pass.
  Guard = Struct.new(:code, :passing)

  NAMES = ["ann", "Bob Lee", "7", "b", "user_ids", " a,b\n", ""].freeze
  KARMAS = [-3, 0, 1, 2, 4, 27].freeze
  TIMES = %w[2001-01-01T00:00:00Z 2012-07-14T13:45:10Z 2012-07-15T23:59:59Z 2090-02-28T06:00:01Z].freeze
  COLUMNS = { name: NAMES, karma: KARMAS, seen_at: TIMES.map { Time.find_zone("UTC").parse(_1) } }.freeze

  RECEIVERS = { String => ["me.name.dup"], Symbol => ["me.name.to_sym"], Integer => ["me.karma"],
                Float => ["(me.karma * 0.75)"], Time => ["me.seen_at.getutc", "me.seen_at"],
                Date => ["me.seen_at.to_date"],
                Array => ["[me.karma, 2, 1]", "[me.name, 'b']", "[[me.karma, 5], [2, 6]]"],
                Hash => ["{ a: me.karma, b: 2 }", "{ me.name => 1, 'b' => 2 }"],
                Enumerable => ["[me.karma, 2, 1].each", "[me.name, 'b'].each", "[{ a: me.karma }].each"] }.freeze
  ARGUMENTS = ["", "(2)", "('b')", "(/b/)", "(:a)", "(:b)", "(1, 2)", "('b', 'c')", "(0, 'b')", "([2, 4])", "(1..2)",
               "({ a: 2 })", "(Time.utc(2012, 7, 15))", "(Date.new(2012, 7, 15))", "(days: 1)", "('%a')", "(:+)",
               "('C*')", "('UTF-8')", " { |x| x == 2 }", " { |x| x }", " { |x, y| y == 2 }", " { |x, y| x <=> y }",
               "(2) { |x| x }", "([]) { |x, y| y << x }", "(0) { |x, y| x + y }"].freeze
  # What these give differs from one process to the next, or they write to the terminal.
  UNSTEADY = %i[hash object_id sample shuffle shuffle! pretty_print pretty_print_cycle].freeze

  class << self
    # Each class with each of its own methods, those of its modules, and those that Active Support gives every object.
    def interface
      RECEIVERS.keys.flat_map do |kind|
        (kind.public_instance_methods - UNSTEADY).select { own?(kind.instance_method(_1)) }.sort.map { [kind, _1] }
      end
    end

    # Nil if no call of it tells the users apart.
    def for(kind, name, random)
      calls = RECEIVERS[kind].product(ARGUMENTS).shuffle(random:).map { |receiver, rest| "#{receiver}.#{name}#{rest}" }
      calls.lazy.filter_map { guard(_1, random) }.first
    end

    private

    def own?(method)
      file = method.source_location&.first.to_s
      !method.name.start_with?("ote_", "_") && (!(Object <= method.owner) || file.include?("active_support/core_ext"))
    end

    def guard(call, random)
      users = users_by(call[/me\.(\w+)/, 1].to_sym)
      guards = tests(call, users.sample(random:)).lazy.map { |test| Guard.new(test, users.select { run(test, _1) }) }
      guards.find { _1.passing.size.between?(1, users.size - 1) }
    rescue StandardError, SyntaxError
      nil
    end

    def users_by(column) = COLUMNS[column].map { { column => _1 } }

    def tests(call, user)
      call = "#{call}.first(3)" if run(call, user).is_a?(Enumerator)
      result = run(call, user)
      text = result.to_s
      return [] if text.match?(/0x\h{8}/) || text.size > 200

      literal?(result) ? [call, "#{call} == #{result.inspect}"] : [call, "#{call}.to_s == #{text.inspect}"]
    end

    def literal?(value)
      return value.to_a.all? { literal?(_1) } if value in Array | Hash

      (value in String | Symbol | Integer) || ((value in Float) && value.finite?)
    end

    def run(code, user)
      place = binding.tap { _1.local_variable_set(:me, User.new(*user.values_at(*User.members))) }
      Timeout.timeout(0.2) { Time.use_zone("UTC") { silence_warnings { place.eval(code) } } }
    end
  end
end
