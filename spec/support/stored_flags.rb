# frozen_string_literal: true

require_relative "requests"

# Actions that read all of a user's flags, and only later test them. Each reads the notes if the odd flags are set and
# the even ones are not, which a random run does once in 16,384 times.
module StoredFlags
  COUNT = 14
  CHAIN = (1..COUNT).map { "#{"!" if _1.even?}f[#{_1}]" }.join(" && ")
  # Each sets `open`.
  TESTS = {
    operators: "open = #{CHAIN}",
    guards: "#{(1..COUNT).map { "return head :ok #{_1.odd? ? "unless" : "if"} f[#{_1}]" }.join("\n")}\nopen = true",
    loop: "n = 1; n += 1 while n <= #{COUNT} && f[n] == n.odd?; open = n > #{COUNT}",
    cases: "#{(1..COUNT).sum("") { "case f[#{_1}] when #{_1.odd?} then 1 else return head :ok end;" }} open = true",
    safe_calls: "open = (1..#{COUNT}).all? { |n| { n.odd? => n }[f[n]]&.itself }"
  }.freeze
  CONDITIONS = ["users.id = :MyUserId", *(1..COUNT).map { "#{"NOT " if _1.even?}users.f#{_1}" }].freeze

  class << self
    def application(tests, **files)
      actions = tests.transform_values { "f = flags\n#{_1}\nNote.all.load if open" }
      TestApp.new(
        schema: "create_table(:users) { |t| t.boolean(*(1..#{COUNT}).map { \"f\#{_1}\" }, null: false) }
                 create_table :notes",
        **Requests.models("User" => "", "Note" => ""),
        **Requests.of(actions, base: "def flags = [nil, *User.find(my_id).attributes.values.drop(1)]"),
        "config/ote.rb" => "Ote.configure { |config| config.confirmations = 60 }", **files
      )
    end

    # The conditions of each of the handler's views of notes, in order.
    def conditions(app, name) = app.views(name).grep(/notes/).map { _1.split(/ WHERE | AND /).drop(1).sort }
  end
end

RSpec.shared_examples "a tracer that sees branches" do |names|
  names.each do |name|
    it "finds the query behind #{name}" do
      expect(@app.summary[name.name]).to include("status" => "sampled", "runs" => be <= 1000, "warnings" => [])
      expect(StoredFlags.conditions(@app, name.name)).to eq [StoredFlags::CONDITIONS.sort]
    end
  end

  it "shows the line that tested a flag, beside the line that read it" do
    id = Gradebook.ids(@app).grep(/notes/).first
    expect(@app.rake("ote:explain", "VIEW=#{id}", "HANDLER=guards").stdout)
      .to match(/users\.f7\n.*pages_controller.rb:3: def flags.*\n +tested at .*: return head :ok unless f\[7\]$/)
  end
end
