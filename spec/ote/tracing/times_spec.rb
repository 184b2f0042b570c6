# frozen_string_literal: true

RSpec.describe "A symbolic time agrees with a plain one", :many_runs do
  kinds = %i[time zoned date datetime]
  comparisons = %w[== eql? < <= > >= <=> === - before?].map { |name| "a.#{name}(b)\n" }.join

  kinds.each do |kind|
    agrees "in each method of a #{kind}, and in what that leaves of it", [kind, :small], <<~RUBY
      [a.METHOD.then { Enumerator === _1 ? nil : _1 }, a]
      a.METHOD(b)
    RUBY

    %i[duration float rational].each do |amount|
      agrees "when a #{kind} moves by a #{amount}", [kind, amount], "a + b\na - b\na.since(b)\na.ago(b)"
    end

    kinds.each do |other|
      agrees "between a #{kind} and a #{other}", [kind, other], <<~RUBY
        #{comparisons}[a, b].minmax
        [a, b].uniq
        { a => 1 }[b]
        (a..).cover?(b)
      RUBY
    end

    agrees "when a #{kind} is built on or written", [kind, :small], <<~'RUBY'
      [a + b.days, a - b.hours, a + b.months, b.weeks.since(a), b.minutes.ago(a), a + (b.days + 1.hour), a + (1.day * b)]
      [a.advance(days: b), a.advance(months: b, hours: 1), a.change(year: 2031 + b)]
      [a.in_time_zone("Asia/Tokyo"), a.to_time.getlocal("-03:00"), a.beginning_of_week(:sunday), a.all_day]
      (a.to_date..(a.to_date + b)).to_a
      [a.strftime("%F %T %z"), a.to_formatted_s(:db), "#{a}", I18n.l(a), a.to_json, a.to_param]
      [a.dup, a.clone, a.freeze + 1, a.to_date, a.to_time]
      a.to_yaml
      Marshal.load(Marshal.dump(a))
      [a == nil, a == "text", a <=> 3, a == b, a <=> Float::INFINITY]
    RUBY
  end
end
