# frozen_string_literal: true

# Each handler fixes its parameter to one value after another, and compares what it computes from the parameter with
# what it computes from the plain value. If a recorded branch were false of the value, the solver would find an input
# for the other outcome. That run would leave its path, and the handler would be partial.
RSpec.describe "The branches that are recorded", :many_runs do
  values = {
    integer: "[-7, -2, -1, 0, 1, 2, 3, 10]",
    string: '["", "ann", "12", "-3"]',
    time: "[Time.utc(2030, 3, 9, 17), Time.utc(2030, 3, 10, 3), Time.utc(2030, 1, 31, 23, 59, 59), " \
          "Time.utc(1969, 12, 31, 5)]",
    date: "[Date.new(2030, 3, 9), Date.new(2030, 3, 10), Date.new(1969, 12, 31)]"
  }
  programs = {
    integer: ["x + 3", "3 - x", "x * -2", "2 * x + x", "x / 3", "x % 3", "x / -3", "x % -3", "-x", "x.abs",
              "x.succ.pred", "x.even?", "x.div(2)", "x.divmod(4)", "x <=> 2", "2 <=> x",
              "x.clamp(0, 2)", "[x, 1].max", "[2, x, 0].sort",
              "x.between?(-1, 2)", "x.to_s", "x.to_s.to_i", "x.to_f", "x.to_f / 2", "x + 0.5", "0.5 - x", "x >= 1.5",
              "x < 2.5r", "x == 2.0", "x.eql?(2.0)", "BigDecimal('1.5') + x", "BigDecimal('1.5') > x", "x.days > 1.day",
              "x.hours.to_i", "x.nonzero?", "(0..2).cover?(x)", "{ 1 => :a, 2 => :b }[x]", "[x, 1, 2].uniq.size",
              "Time.utc(2030) + x", "Time.utc(2030) - x.hours", "Date.new(2030) + x", "Date.new(2030) - x.weeks",
              "Date.new(2030).since(x)", "DateTime.new(2030) + x", "DateTime.new(2030) + x.days"],
    string: ["x.empty?", "x.blank?", "x.to_i", "x == 'ann'", "'ann'.eql?(x)", "x.strip", "%w[ann bob].include?(x)",
             "{ 'ann' => 1 }[x]", "x.dup", "x.dup << 'z'"],
    time: ["x + 60", "x - 1.hour", "x + 2.days", "x.ago(5)", "x.to_i", "x.to_date", "x.getlocal('+09:00').to_date",
           "x > Time.utc(2030, 3, 10)", "x <=> Time.utc(2030, 3, 9, 17)", "x < Date.new(2030, 3, 10)",
           "x - Time.utc(2030, 3, 9) > 1.day", "x.to_datetime + 1", "x.to_datetime - 1.hour",
           "x.in_time_zone('America/New_York') + 1.day", "x.in_time_zone('America/New_York').to_date",
           "x + 0.5 > x", "x.end_of_day > x.end_of_day.change(usec: 0)"],
    date: ["x + 1", "x - 2.weeks", "x + 1.day", "x + 24.hours", "x.next_day", "x.yesterday", "x.to_time(:utc)",
           "x >= Date.new(2030, 3, 10)", "x < Time.utc(2030, 3, 9, 17)", "x.in_time_zone('Asia/Tokyo')", "x.ago(5)"]
  }

  pages = Pages.new("config/ote.rb" => "Ote.configure { |config| config.max_runs = 40 }")
  programs.each do |type, sources|
    sources.each do |source|
      name = pages.add("", request: <<~RUBY)
        compute = ->(x) { #{source} }
        x = ote.param(:x, :#{type})
        #{values[type]}.each_with_index do |plain, index|
          next unless x == plain

          Note.where(kind: index).count if compute.(x) == compute.(plain)
        end
      RUBY

      it "are true of #{source}, for a#{"n" if type == :integer} #{type}" do
        result = pages[name]
        reached = result.views.join(" ").scan(/\b\d\b/).uniq.size

        expect([result.status, reached]).to eq(["exhaustive", { integer: 8, string: 4, time: 4, date: 3 }[type]]),
                                            result.to_s
      end
    end
  end
end
