# frozen_string_literal: true

RSpec.describe "A test on a value that Ote does not model", :many_runs do
  pages("app/views/shared/_ann.html.erb" => "<% Note.all.load %>", "app/views/shared/_bob.html.erb" => "",
        **Requests.models("Rule" => <<~RUBY))
          self.abstract_class = true
          def self.may_ann? = true
          def self.may_bob? = false
          def self.remembered = @remembered ||= Note.all.to_a
        RUBY

  whole = { status: /exhaustive|sampled/ }

  # These are stated exactly.
  opens 'me.name.start_with?("a")', "substr(name, 1, 1) = 'a'"
  opens 'me.name.ends_with?("b")', "substr(name, -1) = 'b'"
  opens 'me.name.include?("n")', "instr(name, 'n') > 0"
  opens "me.name.to_sym == :bob", "name = 'bob'"
  opens "case me.name.to_sym when :ann, :bob then true end", "name IN ('ann', 'bob')"
  opens "me.name.inquiry.bob?", "name = 'bob'"
  opens "me.karma & 4 == 4", "karma & 4 = 4"
  opens %("user \#{me.name}" == "user bob"), "name = 'bob'"
  opens '[me.name, "x"].join("-") == "bob-x"', "name = 'bob'"
  opens "(Rule.public_send(\"may_\#{me.name}?\") rescue false)", "name = 'ann'"
  opens 'ActiveSupport::SecurityUtils.secure_compare(me.name, "bob")', "name = 'bob'"
  reveals "render_to_string(partial: \"shared/\#{me.name}\") rescue nil", me, secret("name = 'ann'"),
          **whole
  reveals "Rule.remembered if me.admin\nRule.remembered if me.karma == 2", me, secret("admin OR karma = 2")

  # The views of these leave the test out, and say so.
  ["me.name =~ /\\Aa/", "me.name.length > 20", 'me.name.upcase == "BOB"', "me.karma * me.karma == 9",
   "me.karma.to_f.round == 3", 'me.name.dup.concat("!") == "bob!"',
   "Time.current.monday?", 'me.name < "b"', 'me.name[0] == "b"', "me.name.sum == 7", "%w[a b c][me.karma] == 'b'",
   "(Time.zone.parse(me.name)&.past? rescue false)",
   "me.name.match(/(?<role>\\w+)@/)&.[](:role) == 'root'",
   "Float(me.name, exception: false)", 'me.cache_key.end_with?("/7")', "(_, b = me.name.split(':'); b == 'x')",
   "(n = me.karma; n *= n; n == 9)", "(@n = 1; @n |= me.karma; @n == 5)",
   "(Date.parse(me.name) rescue nil)", "{ [1, 1, 1, 1, 2] => true }[[1, 1, 1, 1, me.karma]]",
   "Set[[[1, 2]]].include?([[1, me.karma]])", "(1..80).index_with { _1 == 70 }[me.karma]"].each do |test|
    reveals "me\nsecret if #{test}", me, secret("1") do |result|
      expect(result.policy).to match(/Approximation: a condition on .* is left out/)
    end
  end

  reveals "me\nsecret if (me.name.to_date < Date.current rescue false)", me, secret("TRIM(name) <> ''"), **whole

  ['me.name.split(",").include?("bob")', "Array.new(me.karma.abs % 4).size == 3",
   "(JSON.parse(me.name)['all'] rescue false)"].each do |test|
    reveals "me\nsecret if #{test}", me, secret("1"), **whole
  end

  ["(n = Rails.cache.read(key)) && 5 - n > 2", "Rails.cache.read(key)&.start_with?('a')"].each do |test|
    reveals "key = \"of \#{me.id}\"\nsecret if #{test}", me, secret("1"), **whole
  end

  reveals "raise 'odd' if me.name.sum == 12_345\nsecret", me, secret("1"), **whole

  ['me.name.pluralize == "bobs"', 'JSON.parse(me.to_json)["name"] == "bob"'].each do |test|
    reveals "me\nsecret if #{test}", me, secret("name = 'bob'"), at_most: [me, secret("1")]
  end

  reveals "Note.where(body: me.name.reverse, kind: 1).load", me,
          "SELECT notes.* FROM notes, users WHERE users.id = :MyUserId AND kind = 1"

  own = pages
  endless = own.add("loop { my_id.inspect } if me.name.sum == 12_345")
  broken = own.add("raise 'odd' if me.name.sum == 12_345 && nil.size && secret")
  evaluated = own.add(<<~RUBY)
    self.class.class_eval("def peek(name) = (secret if name.reverse == 'nna')", __FILE__, __LINE__)
    peek(me.name)
  RUBY

  failing = own.add("secret if (Logger.new(\"/missing/\#{params[:slug]}\") rescue nil)\npost",
                    request: 'get path + "/" + ote.param(:slug), params: { id: ote.param(:id, :integer) }')

  it "names a call that always raises, and keeps no text that it tried for it and that no route matches" do
    expect(own[failing]).to have_attributes(status: "partial", warnings: match([/:3: .* `new` raised an error/]))
  end

  it "makes the handler partial if it is in code that was not rewritten" do
    expect(own[evaluated]).to have_attributes(status: "partial", warnings: include(/_controller.rb:4: `peek`/))
  end

  it "makes the handler partial, at its line, if no run that is forced through it comes to an end" do
    expect([own[endless], own[broken]])
      .to all(have_attributes(status: "partial", warnings: include(/_controller.rb:3: .*not explored/)))
  end
end
