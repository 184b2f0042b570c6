# frozen_string_literal: true

module Ote
  module Tracing
    # Follows times and dates, which are known by identity. Their terms count whole seconds and whole days.
    module Times
      DAY = 86_400
      COMPARISONS = %i[== === eql? < <= > >= <=>].freeze
      MOVES = { "+": 1, since: 1, in: 1, advance: 1, "-": -1, ago: -1 }.freeze
      # Each gives the same distance from any starting point, once the units agree.
      RIGID = %i[utc getutc gmtime getgm localtime getlocal in_time_zone to_time to_datetime time dup clone round floor
                 ceil succ next next_day prev_day tomorrow yesterday].freeze
      WITHIN_DAY = %i[to_date beginning_of_day at_beginning_of_day midnight at_midnight middle_of_day noon end_of_day
                      at_end_of_day].freeze
      CALENDAR = /\A(change|>>|<<|(at_)?(beginning|end)_of_\w+|(next|prev|last)_(week|month|quarter|year)|
                     \w+s_(ago|since))\z/x
      PARTS = /\A(to_[ifr]|year|mon|month|[mwy]?day|hour|min|sec|cweek|cwday|\w+day\?|on_weekend\?|leap\?)\z/
      OFFSETS = %i[utc_offset gmt_offset gmtoff].freeze
      TEXT = %i[to_s to_formatted_s to_fs strftime iso8601 xmlschema].freeze

      # A zoned time would hand these to an inner time that has no term.
      module Zoned
        { today?: 0, tomorrow?: 1, yesterday?: -1 }.each do |name, days|
          define_method(name) { Terms.of(self) ? to_date == Date.current + days : super() }
        end

        %w[day month quarter year].each do |unit|
          define_method("all_#{unit}") do
            Terms.of(self) ? send("beginning_of_#{unit}")..send("end_of_#{unit}") : super()
          end
        end
      end

      # A distance from a time: a number, a duration, or the options of `advance`.
      module Span
        SECONDS = { weeks: 7 * DAY, days: DAY, hours: 3600, minutes: 60, seconds: 1 }.freeze

        class << self
          def symbolic?(amount) = parts(amount).each_value.any? { |count| Terms.of(count) }

          def escape(amount) = parts(amount).each_value { |count| Terms.escape(count) }

          # The length of a month or a year depends on the date.
          def regular?(amount) = parts(amount).all? { |unit, n| SECONDS.key?(unit) || Terms.concrete(n).eql?(0) }

          # `bare` is the unit of a number, and `step` is that of the result, in seconds. Nil if it is not whole.
          def steps(amount, bare, step)
            sizes = parts(amount, bare).slice(*SECONDS.keys).map { |unit, count| [count, SECONDS[unit]] }
            return unless sizes.all? { |count, size| count.is_a?(Integer) && (size % step).zero? }

            sizes.map { |count, size| size == step ? count : count * (size / step) }.reduce(:+)
          end

          def parts(amount, bare = :seconds)
            case amount
            when ActiveSupport::Duration then amount.parts
            when Hash then amount
            else { bare => amount }
            end
          end
        end
      end

      # Adds a span to a time, or takes one time from another.
      module Move
        class << self
          def follow(name, time, amount, result)
            return elapsed(time, amount, result) if Times.moment?(amount)
            return irregular(name, time, amount, result) unless Span.regular?(amount)

            Span.symbolic?(amount) ? symbolic(name, time, amount, result) : Times.rigid(time, result)
          end

          private

          def symbolic(name, time, amount, result)
            bare = time.is_a?(Date) && name.in?(%i[+ -]) ? :days : :seconds
            steps = Span.steps(amount, bare, Times.day?(result) ? DAY : 1)
            return irregular(name, time, amount, result) unless steps

            Times.rigid(time, result, MOVES[name].positive? ? steps : -steps)
          end

          def irregular(name, time, amount, result)
            Span.escape(amount)
            Terms.of(time) ? Times.opaque(name, time, [amount], result) : result
          end

          def elapsed(later, earlier, result)
            if result.is_a?(Float) && Tracer.called_directly?
              Terms.wrap(result, Terms.apply(:elapsed, Times.as_time(later), Times.as_time(earlier)))
            else
              result.tap { [later, earlier].each { |side| Terms.escape(side) } }
            end
          end
        end
      end

      # Comparisons, as comparisons of whole seconds.
      module Comparison
        class << self
          # Returns the result that the handler is to see.
          def record(name, left, right, result)
            return result unless Times.moment?(right) && decision?(left, right)
            return result if name == :eql? && left.is_a?(Date) != right.is_a?(Date)

            sides = aligned(left, right)
            lead = Tracing.muted { fraction(left) <=> fraction(right) }
            return Numbers.compare(name, *sides, result) if lead.zero?

            %i[== eql?].include?(name) ? result : record_unequal(sides, lead, left, right).public_send(name, 0)
          end

          private

          def aligned(*sides) = sides.one? { Times.day?(_1) } ? sides.map { Times.as_time(_1) } : sides

          # Libraries compare the clock with expiry times that they made from it.
          def decision?(*sides)
            terms = sides.map { |side| Terms.of(side) }
            terms.all? || terms.compact.any? { |term| Tracer.reads_database?(term) } || Tracer.called_directly?
          end

          # The times cannot be equal, and within one second their fractions order them.
          def record_unequal(sides, lead, left, right)
            if Terms.decide(lead.negative? ? :at_most : :less, *sides, Tracing.muted { left < right })
              -1
            else
              1
            end
          end

          def fraction(moment) = Tracing.muted { moment.to_datetime.sec_fraction }
        end
      end

      class << self
        def install
          [Time, ActiveSupport::TimeWithZone, Date, DateTime].each do |klass|
            names = klass.public_instance_methods
            names |= Time.public_instance_methods if klass == ActiveSupport::TimeWithZone
            klass.prepend(hooks(names.select { |name| watched?(name) }))
          end
          ActiveSupport::TimeWithZone.prepend(Zoned)
        end

        # Records or dresses the `result` that the plain values gave.
        def observed(name, time, args, result)
          return result.tap { [time, *args].each { Terms.escape(_1) } } if name == :===
          return Comparison.record(name, time, args.first, result) if COMPARISONS.include?(name)
          return Move.follow(name, time, args.first, result) if MOVES.key?(name)

          args.each { |arg| Span.escape(arg) }
          return result unless Terms.of(time)

          moment?(result) ? convert(name, time, args, result) : measure(name, time, result)
        end

        def moment?(value) = [Time, Date].any? { |klass| klass === value } # rubocop:disable Style/CaseEquality
        def day?(moment) = moment.instance_of?(Date)

        # A date stands for its midnight in UTC.
        def as_time(moment)
          return moment unless day?(moment)

          midnight = Tracing.muted { moment.to_time(:utc) }
          Terms.of(moment) ? Terms.wrap(midnight, Terms.apply(:to_time, moment)) : midnight
        end

        # `result` lies `steps` from `start`, and then a constant distance further.
        def rigid(start, result, steps = 0)
          start = as_time(start) unless day?(result)
          rest = Terms.native(result).last - Terms.native(start).last - Terms.concrete(steps)
          term = Terms.apply(:shift, start, steps)
          Terms.wrap(result, Tracer.apply(:shift, [term, Terms.operand(rest)]))
        end

        # `result` was computed from `time` in a way that SQL does not share.
        def opaque(name, time, args, result)
          time = day?(result) ? local_date(time) : as_time(time)
          unit, after = Terms.native(result)
          # The clock stands still from run to run, so the distance will be the same next time.
          distance = Tracer.reads_database?(Terms.of(time)) ? 0 : after - Terms.native(time).last
          label = label(name, args)
          Terms.wrap(result, Tracer.opaque("#{label}\n.#{label}", unit, Terms.of(time), [distance]))
        end

        private

        def watched?(name)
          [COMPARISONS, MOVES, RIGID, WITHIN_DAY, OFFSETS, TEXT].any? { _1.include?(name) } || CALENDAR.match?(name) ||
            (PARTS.match?(name) && !name.end_with?("today?", "yesterday?", "_day?"))
        end

        def hooks(names)
          Module.new do
            names.each do |name|
              define_method(name) do |*args, &block|
                next super(*args, &block) unless Tracing.run && (Terms.of(self) || Span.symbolic?(args.first))

                Times.observed(name, self, args, Tracing.muted { super(*args.map { Numbers.plain(_1) }, &block) })
              end
              ruby2_keywords name
            end
          end
        end

        def convert(name, time, args, result)
          return rigid(time, result) if RIGID.include?(name)

          WITHIN_DAY.include?(name) ? rigid(local_date(time), result) : opaque(name, time, args, result)
        end

        def local_date(time)
          return time if day?(time)

          date, offset = Tracing.muted { [time.to_date, time.utc_offset] }
          Terms.wrap(date, Tracer.apply(:to_date, [Terms.apply(:shift, time, offset)]))
        end

        def label(name, args)
          shown = args.reject { |arg| Span.symbolic?(arg) }.map(&:inspect).join(", ").delete("{}")
          shown.empty? ? name.to_s : "#{name}(#{shown})"
        end

        # A library gets the clock as a plain number, which is recognised if it meets a symbolic one.
        def seconds(time, result)
          symbolic = Terms.wrap(result, Terms.apply(:seconds, time))
          Tracer.reads_database?(Terms.of(time)) || Tracer.called_directly? ? symbolic : result
        end

        # A zone's offset changes with the season. The solver guesses that it is today's.
        def offset(time, result)
          return result if !time.is_a?(ActiveSupport::TimeWithZone) || time.utc?

          guess = Time.current.then { |now| Tracing.muted { now.in_time_zone(time.time_zone).utc_offset } }
          Terms.wrap(result, Tracer.opaque("Time#utc_offset", :integer, Terms.operand(guess), [0]))
        end

        def measure(name, time, result)
          Tracer.note_printed(Terms.of(time), Terms.native(time)) if TEXT.include?(name)
          return seconds(time, result) if name == :to_i
          return offset(time, result) if OFFSETS.include?(name) && Tracer.called_directly?

          result.tap { Terms.escape(time) }
        end
      end
    end
  end
end
