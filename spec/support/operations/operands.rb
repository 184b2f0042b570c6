# frozen_string_literal: true

# Seeded values of each kind, and their symbolic twins.
class Operands
  ZONE = "America/New_York"
  # Noon before the clocks go forward in ZONE, the end of a month, and a leap day.
  MOMENTS = [Time.utc(2030, 3, 9, 17), Time.utc(2030, 1, 31, 23, 59, 59), Time.utc(2028, 2, 29)].freeze
  TEXTS = ["", " ", "ann", "Ann", " a b ", "12", "-3x", "1.5", "a,b\n", "<é>", "ÀSS", "\u3000", "2030-06-15",
           "caf\xE9".dup.force_encoding("ISO-8859-1"), "\xFF".b, "\xFFa", "ab".encode("UTF-16LE")].freeze
  TYPES = { String => :string, Time => :time, DateTime => :time, Date => :date, Numeric => :integer }.freeze

  # Nil for a value that is never symbolic.
  def self.symbolic(value, ote, name)
    return if value.is_a?(Rational) || value.is_a?(ActiveSupport::Duration)

    terms = Ote::Tracing::Terms
    type = TYPES.find { |klass, _| value.is_a?(klass) }.last
    param = ote.param("#{name}_#{type}", type)
    terms.wrap(value, value.is_a?(Numeric) && !value.integer? ? terms.apply(:to_real, param) : terms.of(param))
  end

  def initialize(seed)
    @random = Random.new(seed)
  end

  def small = @random.rand(-3..6)
  def integer = pick([small, small, @random.rand(-5000..5000), (2**62) + small, -(2**70) + small])
  def float = pick([small.to_f, small / 4.0, @random.rand * 1e4, -0.0, Float::INFINITY, Float::INFINITY * 0])
  def decimal = BigDecimal(pick([small.to_s, "#{small}.25", "0.1", "12345678901234567890.123456789"]))
  def rational = Rational(small, pick([1, 2, 3]))
  def duration = small.public_send(pick(%i[seconds hours days weeks months years]))
  def text = pick(TEXTS).dup
  def time = (pick(MOMENTS) + pick([0, 0, small, 0.5r, small * 86_400])).getlocal(pick(["UTC", "+05:30"]))
  def zoned = time.in_time_zone(ZONE)
  def date = time.to_date
  def datetime = time.to_datetime

  private

  def pick(options) = options.sample(random: @random)
end
