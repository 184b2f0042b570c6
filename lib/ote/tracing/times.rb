# frozen_string_literal: true

module Ote
  module Tracing
    # Follows times and dates, which are known by identity.
    module Times
      COMPARISONS = %i[== eql? < <= > >= <=>].freeze
      SHIFTS = { "+": 1, since: 1, in: 1, "-": -1, ago: -1 }.freeze
      SAME = %i[utc getutc gmtime getgm localtime getlocal in_time_zone to_time to_datetime dup clone round floor].freeze
      CALENDAR = %i[advance change beginning_of_day midnight at_beginning_of_day end_of_day beginning_of_week end_of_week
                    beginning_of_month end_of_month beginning_of_year end_of_year next_month prev_month >> <<].freeze
      PARTS = %i[year month mon day mday wday yday hour min sec cweek].freeze
      TEXT = %i[to_s to_formatted_s to_fs strftime iso8601 xmlschema].freeze
      WATCHED = [*COMPARISONS, *SHIFTS.keys, *SAME, *CALENDAR, *PARTS, *TEXT, :to_date, :to_i, :to_f].freeze
      # The length of these depends on the date.
      IRREGULAR = %i[years months].freeze

      class << self
        def install
          [Time, ActiveSupport::TimeWithZone, Date, DateTime].each do |klass|
            klass.prepend(hooks(WATCHED.select { |name| klass.public_method_defined?(name) }))
          end
        end

        def observed(name, time, other, result)
          return compare(name, time, other, result) if COMPARISONS.include?(name)
          return shift(name, time, other, result) if SHIFTS.key?(name)
          return result unless (term = Terms.of(time))

          Tracer.note_printed(term, Terms.native(time)) if TEXT.include?(name)
          moment?(result) ? convert(name, time, result) : measure(name, time, result)
        end

        def moment?(value) = [Time, Date].any? { |klass| klass === value } # rubocop:disable Style/CaseEquality

        # The term of `result`, which was computed from `time` in a way that SQL does not share.
        def opaque(name, time, result)
          term = Terms.of(time)
          (unit, before), (new_unit, after) = [time, result].map { |moment| Terms.native(moment) }
          # The clock stands still from run to run, so the distance will be the same next time.
          distance = unit == new_unit && Tracer.reads_database?(term) ? 0 : after - before
          Terms.wrap(result, Tracer.opaque(name.to_s, new_unit, term, [distance]))
        end

        private

        def hooks(names)
          Module.new do
            names.each do |name|
              define_method(name) do |*args, &block|
                next super(*args, &block) unless Terms.of(self) || Terms.of(args.first) || Times.symbolic_span?(args.first)

                Times.observed(name, self, args.first, Tracing.muted { super(*args.map { Terms.concrete(_1) }, &block) })
              end
              ruby2_keywords name
            end
          end
        end

        # Libraries compare the clock with expiry times that they made from it.
        def compare(name, left, right, result)
          return result unless moment?(right)

          stored = [left, right].any? { |side| Terms.of(side)&.then { |term| Tracer.reads_database?(term) } }
          constant = [left, right].any? { |side| !Terms.of(side) }
          stored || !constant || Tracer.called_directly? ? Numbers.compare(name, left, right, result) : result
        end

        def shift(name, time, amount, result)
          return elapsed(time, amount, result) if moment?(amount)

          steps = steps(time, amount, result) or return Terms.of(time) ? opaque(amount.inspect, time, result) : result
          Terms.wrap(result, Terms.apply(:shift, time, steps * SHIFTS[name]))
        end

        # Whole seconds for a time, and whole days for a date.
        def steps(time, amount, result)
          return unless Terms.native(time).first == Terms.native(result).first
          return (amount if amount.is_a?(Integer)) unless amount.is_a?(ActiveSupport::Duration)
          return if amount.parts.keys.intersect?(IRREGULAR) || !amount.value.is_a?(Integer)

          time.instance_of?(Date) ? amount.value / 86_400 : amount.value
        end

        def elapsed(later, earlier, result)
          return Terms.wrap(result, Terms.apply(:elapsed, later, earlier)) if result.is_a?(Float) && Tracer.called_directly?

          [later, earlier].each { |side| Terms.escape(side, "a difference of dates") }
          result
        end

        def convert(name, time, result)
          before, after = [time, result].map { |moment| Terms.native(moment) }
          return Terms.wrap(result, Terms.of(time)) if before == after && !CALENDAR.include?(name)
          return opaque(name, time, result) unless name == :to_date

          local = Terms.apply(:shift, time, Tracing.muted { time.utc_offset })
          Terms.wrap(result, Tracer.apply(:to_date, [local]))
        end

        def measure(name, time, result)
          return result if TEXT.include?(name) || !Tracer.called_directly?
          return Terms.wrap(result, Terms.apply(:seconds, time)) if name == :to_i

          Numbers.opaque("Time##{name}", time, result)
        end

        public

        def symbolic_span?(value) = value.is_a?(ActiveSupport::Duration) && Terms.of(value.value)
      end
    end
  end
end
