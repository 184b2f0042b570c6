# frozen_string_literal: true

RSpec.describe "A symbolic string agrees with a plain one", :many_runs do
  agrees "in each method of String, and in what that leaves of it", %i[text text], <<~RUBY
    [a.METHOD.then { Enumerator === _1 ? _1.first(4) : _1 }, a]
    [a.METHOD(b).then { Enumerator === _1 ? _1.first(4) : _1 }, a, b]
  RUBY

  agrees "in the last match", %i[text text], <<~'RUBY'
    [a =~ /(\w)(.)?/, $~, $1, $2, $`, $']
    [/(\w)(.)?/ =~ a, $~, $1, Regexp.last_match(2)]
    [a !~ /(\w)/, $1]
    [a.match(/(\w)/), $1, /(.)$/.match(a), $1]
    a.match(/(\w)/) { |match| [match[1], $1] }
    ["z" =~ /(z)/, a.match?(/(\w)/), /(\w)/.match?(a), a == b, a + "", a.empty?, a.downcase, $1]
    ["z" =~ /(z)/, a.blank?, a.present?, { a => 1 }[b], $1]
    /(?<initial>\w)/ =~ a && initial
    case a when /(\d+)/ then $1 when /(\w)/ then [$1, $~.post_match] else $~ end
    [a[/(\w)(\w)/, 2], $1, a.slice(/(.)$/), $1]
    [a.index(/(\w)/), $1, a.start_with?(/(.)/), $1]
    [a.partition(/(\w)/), $1, a.rpartition(/(\w)/), $1]
    [a.sub(/(\w)/) { $1.upcase }, $1]
    a.gsub(/(\w)/) { "#{$1}#{$~.begin(0)}" }
    a.gsub(/(\w)/, '<\1>')
    a.gsub(/\w/, "a" => b)
    a.gsub(/(\w)/).map { _1 * 2 }
    [].tap { |all| a.scan(/(\w)/) { all << $1 } }
    [a, b].grep(/(\w)/) { $1 }
    a.html_safe.gsub(/(\w)/) { $1 * 2 }
    Regexp.new(Regexp.escape(a)).match?(b)
  RUBY

  agrees "when it is changed or frozen", %i[text text], <<~RUBY
    [a << "x", a == b, a.size]
    [a.replace(b), a == b, b]
    [a.dup << "x", a, a.clone.clear, +a, -a]
    [a.to_s << "x", a]
    [a.downcase << "x", a.strip << "y", (a + "") << "z", a]
    a.freeze << "x"
    [a.freeze.dup, a.clone, a.clone(freeze: false), +a]
    (-a).equal?(-a.dup)
    [a.class, a.instance_of?(String), a.instance_variables, a.to_s.equal?(a), String.new(a), String(a)]
  RUBY

  agrees "in being copied and frozen by a hash literal", %i[text text], "{ a => 1, b => 2 }",
         pending: "a literal calls no method that could copy its key"

  agrees "as a key", %i[text text], <<~RUBY
    { "ann" => 1, a => 2 }[b]
    { a => 1, b => 2 }.map { |key, value| [key.dup, value] }
    {}.tap { _1[a] = 1 }.keys
    {}.tap { _1[a] = 1; a << "x" }.then { [_1.keys, _1[a]] }
    {}.compare_by_identity.tap { _1[a] = 1 }.then { [_1[a], _1[a.dup]] }
    Hash.new { |all, key| all[key] = key * 2 }.then { [_1[a], _1[b], _1] }
    ("a".."z").to_h { [_1, 1] }.merge(a => 2).fetch(b, :none)
    { ann: 1 }.with_indifferent_access.merge(a => 2).then { [_1[b], _1.dig(a), _1.except(a)] }
    [a.hash == b.hash, a.eql?(b), { [a] => 1 }[[b]]]
    Set[a, "ann"].then { [_1.include?(b), _1.to_a] }
    [[a, b, "ann"].uniq, [a, b].tally, [a] & [b], [a] | [b], [a, "ann"] - [b], [a, b].group_by(&:itself)]
    [[a, b].sort, [a, b].max, [a].include?(b), ("a".."b").cover?(a)]
    case a when "ann", "" then 1 when b then 2 when String then 3 end
  RUBY

  agrees "when it is converted or written", %i[text text], <<~'RUBY'
    ["#{a}", "<#{a}#{b}>", [a, b].join("-"), a.inspect, format("%5s %p", a, b)]
    [a.encode("UTF-16LE"), a.encode("US-ASCII", invalid: :replace, undef: :replace)]
    [a.force_encoding("BINARY"), a == b, a.valid_encoding?]
    a.lines(chomp: true)
    a.unpack("C*")
    Integer(a)
    Float(a)
    BigDecimal(a)
    Date.parse(a)
    { n: a, a => b }.to_json
    JSON.generate([a, { a => b }])
    { "n" => a, b => [a] }.to_yaml
    Marshal.load(Marshal.dump([a, { b => a }]))
    [ERB::Util.html_escape(a), "<p>".html_safe + a, a + "<p>".html_safe, CGI.escape(a), { n: a }.to_query]
    [Digest::SHA256.hexdigest(a), Base64.strict_encode64(a)]
    ActiveSupport::SecurityUtils.secure_compare(a, b)
    [a.presence, a.in?([b]), a.inquiry.ann?, a.deep_dup]
  RUBY
end
