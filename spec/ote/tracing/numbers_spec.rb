# frozen_string_literal: true

RSpec.describe "A symbolic number agrees with a plain one", :many_runs do
  operators = %w[+ - * / % div modulo remainder divmod fdiv quo coerce == != === eql? < <= > >= <=>]
              .map { |name| "a.#{name}(b)\n" }.join
  ordering = %w[min max sort sum uniq minmax].map { |name| "[a, b].#{name}\n" }.join
  ordering += "a.clamp(b, 9)\n(a..9).cover?(b)\n"

  agrees "in each method of Integer", %i[small small], "a.METHOD\na.METHOD(b)"
  agrees "in each method of Float", %i[float small], "a.METHOD\na.METHOD(b)"
  agrees "in each method of BigDecimal", %i[decimal small], "a.METHOD\na.METHOD(b)"
  agrees "in bitwise operators", %i[integer integer], "a & b\na | b\na ^ b\n~a\na.gcd(b)\na.pow(2, b)\na.allbits?(b)"
  %i[integer float decimal rational duration].repeated_permutation(2) do |kinds|
    agrees "between #{kinds.join(" and ")}", kinds, operators + ordering unless (kinds - %i[rational duration]).empty?
  end
  %i[float decimal rational].each { |kind| agrees "in powers of a #{kind}", [kind, :small], "a**b\nb**2.0\n2**b" }
  agrees "against text", %i[small text], "#{operators}b * a\nb[a]\nb.center(a)\nb == a\nb.to_i(a)"

  agrees "in ranges and loops", %i[small small], <<~RUBY
    (a..b).to_a
    (a...b).map { _1 * 2 }
    (a..b).size
    (a..b).count
    (a..b).sum
    (a...b).max
    (a..b).min
    (a..b).last(2)
    (a..).first(2)
    (a..9).step(2).to_a
    (0..9).step(b).first(3)
    (a..b).reverse_each.to_a
    (a..b).each_slice(2).to_a
    (0..a).include?(b)
    (0..a) === b
    (a..b) == (1..2)
    (0..9).bsearch { _1 >= a }
    (a..b).bsearch { _1 >= 2 }
    a.step(9, b).first(3)
    1.step(by: a, to: b).first(3)
    a.times.map { _1 }
    [].tap { |all| a.upto(b) { all << _1 } }
    a.times { nil }
    Random.new(1).rand(a..b)
    Random.new(1).rand(a)
  RUBY

  agrees "in the size of a range, and of its enumerators", %i[small small], <<~RUBY
    (a...b).size
    (a...b).count
    (a..b).count(2)
    (a..b).count(&:even?)
    (a..).size
    (a..).count
    (..a).size
    (a..2.5).size
    (a...3.0).size
    (0.5..a).size
    (a..Float::INFINITY).size
    (a..(b + (10**12))).size
    (a..b).each.size
    (a..b).each { nil }
    (a...b).map.size
    (a..b).each_with_index.size
    (a..b).each_slice(2).size
    (a..b).each_cons(2).size
    (a..b).cycle(2).size
    (a..b).lazy.size
    (a..b).reverse_each.size
    (..a).reverse_each.size
    (..a).reverse_each.first(2)
    (a..b).step(2).size
    (a..b).%(2).size
    (a...b).minmax
    (a...b).last(2)
    (a...2.5).max
    (..a).max
    (...a).max
    (..a).max(2)
  RUBY

  pages = Pages.new("config/ote.rb" => "Ote.configure { |config| config.max_runs = 30 }")
  ["(x..9).size", "(x...9).count", "(1..x).size", "(1..x).count", "(x..9).each.size"].each do |source|
    name = pages.add("", request: "x = ote.param(:x, :integer)\nNote.all.load if #{source} == 7654")

    it "in #{source}, which keeps its term" do
      expect(pages[name]).to have_attributes(status: "exhaustive", views: [/notes/], warnings: [])
    end
  end

  agrees "as an index or a size", %i[small small], <<~RUBY
    %w[p q r][a]
    %w[p q r][a, b]
    %w[p q r][a..b]
    %w[p q r].first(a)
    %w[p q r].fetch(a)
    %w[p q r].values_at(a, b)
    %w[p q r].each_slice(a).to_a
    %w[p q r].each_with_index.to_a.dig(a, b)
    %w[p q r].each.with_index(a).to_a
    %w[p q r].in_groups_of(a)
    Array.new(a, b)
    [0] * a
    "pqr"[a..b]
    "pqr".match(/(p)(q)/)[a]
    Struct.new(:p, :q).new(1, 2)[a]
    2.5.round(a)
  RUBY

  agrees "as a code point", %i[small small], '"pqr".dup << (a + 100)', pending: "String#<< is too hot to hook"
  agrees "as a long decimal", %i[integer small], 'format("%.2f", a)', pending: "format takes it through a float"

  agrees "in case and in collections", %i[integer integer], <<~RUBY
    case a when 0 then :zero when 1, 2 then :few when 3..5 then :some when b then :same when Integer then :other end
    case a; in 0 | 1 then :bit; in ^b then :same; in Integer => n if n > 2 then n; in Numeric then :other; end
    [a.class, a.is_a?(Integer), a.instance_of?(Integer), a.frozen?, a.nil?, a.instance_variables]
    [a.dup, a.clone, a.itself, a.presence, a.blank?, a.deep_dup]
    a.hash == b.hash
    { 1 => :one, a => :own }[b]
    { a => 1, b => 2 }
    { 1 => 1, 2 => 2, 3 => 3, 4 => 4, 5 => 5, 6 => 6, 7 => 7, 8 => 8, 9 => 9, a => 0 }.fetch(b, :none)
    { [a, 1] => :pair }[[b, 1]]
    { a => 1 } == { b => 1 }
    { a => 1 }.merge(b => 2)
    { a => 1, 2 => 2 }.slice(b, 2)
    { 1 => a }.key(b)
    Set[a, 1, 2].include?(b)
    Set[a, 1] == Set[b, 1]
    [a, 1, b, 2].uniq
    [a, 1, b, 2].tally
    [a, 1, b, 2].group_by(&:even?)
    [[a, 1] & [b, 1], [a, 1] | [b], [a, 1, 2] - [b]]
    (0..40).to_a - [a, b, *20..40]
    [a, 1].include?(b)
    [a, 1].index(b)
    [a, 1] <=> [b, 1]
    [a, 1].eql?([b, 1])
    [3, a, b].sort_by(&:-@)
    [3, a, b].sort { |x, y| x - y }
    [a, b, 0.5].sum
    [a, b].inject(:*)
  RUBY

  %i[integer float decimal].each do |kind|
    agrees "when a #{kind} is converted or written", [kind, :small], <<~'RUBY'
      [a.to_s, a.inspect, "#{a}", [a, b].join("-"), [a].inspect, a.to_param, { n: a }.to_query]
      format("%d %05d %x %+.2f %s %p", a, a, a, b, a, a)
      format("%*d", b, 1)
      Integer(a)
      Float(a)
      String(a)
      Array(a)
      Rational(a, b)
      Complex(a, b)
      BigDecimal(a, 9)
      BigDecimal(b)
      Math.sqrt(a)
      Math.log(a)
      Integer.sqrt(b)
      [a].pack("q")
      [a].pack("G")
      a.to_json
      { n: a, a => b }.to_json
      JSON.generate([a, { n: a }])
      JSON.pretty_generate([a])
      { n: a }.as_json
      { n: a }.to_yaml
      { n: a }.to_xml
      Marshal.load(Marshal.dump([a, { b => a }]))
      ActiveSupport::NumberHelper.number_to_delimited(a)
      ActiveSupport::NumberHelper.number_to_currency(a)
      ActiveSupport::NumberHelper.number_to_human_size(a)
      ActiveSupport::Duration.build(b)
      "post".pluralize(a)
      ERB::Util.html_escape(a)
      I18n.t(:absent, count: a, default: { one: "one", other: "%<count>s of them" })
      Time.at(a).utc
      Time.utc(2030, b, b, b)
      Time.new(2030, 1, 1, b, b, b, "+00:00")
      Date.new(2030, b, b)
    RUBY
  end
end
