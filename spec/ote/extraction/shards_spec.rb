# frozen_string_literal: true

RSpec.describe "Shards" do
  before(:context) do
    @local = Shop.application.tap { _1.rake("ote:extract") }
    @machines = (1..3).map { |number| Shop.copy(@local).tap { _1.rake("ote:extract", "SHARD=#{number}/3") } }
  end

  # Each shard's files are in a folder of their own, as CI systems download them.
  let(:app) do
    Shop.copy(@local).write("db/policy.sql" => "-- old\n").tap do |app|
      FileUtils.mkdir(app.path("parts"))
      @machines.each_with_index { |machine, n| FileUtils.cp_r(machine.path("tmp/ote/shards"), app.path("parts/#{n}")) }
    end
  end

  def expect_refusal(message)
    expect(app.rake("ote:merge", "SHARD_DIR=parts")).to have_attributes(status: 2, stderr: include(message))
    expect(app.read("db/policy.sql")).to eq "-- old\n"
  end

  it "share the handlers, and merge into the bytes of one local run, which the next extraction keeps" do
    expect(@machines.map { Shop.ran(_1) }).to match_array(Shop::PAGES.map { [_1] })
    expect(app.rake("ote:merge", "SHARD_DIR=parts")).to have_attributes(status: 0, stderr: "")
    expect(Shop.products(app)).to eq Shop.products(@local)
    expect(app.rake("ote:extract", "SHARD_DIR=parts").stdout).to include("Kept 3 of 3")
  end

  it "can be checked against the committed policy" do
    app.write("db/policy.sql" => "SELECT * FROM users; SELECT * FROM reviews;")
    expect(app.rake("ote:check", "SHARD_DIR=parts")).to have_attributes(status: 1, stdout: /kind = 11/)
    expect(Shop.ran(app)).to be_empty
  end

  it "are refused when one is damaged or missing" do
    app.edit("parts/0/1-of-3.json", "kind = ", "kind = 9")
    expect_refusal("parts/0/1-of-3.json is damaged")
    FileUtils.rm_r(app.path("parts/1"))
    expect_refusal("parts lacks shard 2/3")
  end

  it "are refused when they are of different code, even in a method that no handler runs at boot" do
    app.edit("app/models/item.rb", "11", "12")
    expect_refusal("shard 1/3 was made from different code: app/models/item.rb")
  end

  it "are refused when they planned by different timings, and a handler fell between them" do
    timings = JSON.generate({ format: 1, seconds: { users: 9, items: 1, reviews: 1 } })
    other = Shop.copy(@local).write("tmp/ote/timings.json" => timings).tap { _1.rake("ote:extract", "SHARD=1/3") }
    app.write("parts/0/1-of-3.json" => other.read("tmp/ote/shards/1-of-3.json"))
    expect_refusal("no shard explored items")
  end

  it "are balanced by earlier timings, in which a new handler counts as an average one" do
    app.write("timings.json" => JSON.generate({ format: 1, seconds: { a: 8, b: 1, c: 4, d: 3 } }))
    handlers = %w[a b c d e].map { Struct.new(:name).new(_1) }
    timings = Ote::Extraction::Timings.new(app.root)
    plan = (1..2).map { Ote::Extraction::Shard.new(_1, 2).select(handlers, timings).map(&:name) }
    expect(plan).to eq [%w[a d], %w[b c e]]
  end

  it "are named as in 2/8" do
    ["0/2", "3/2", "2", "a/b", "1/2/3", "-1/2"].each do |text|
      expect { Ote::Extraction::Shard.parse(text) }.to raise_error(Ote::SetupError, /SHARD must be as in 2.8/)
    end
  end
end
