# frozen_string_literal: true

require "socket"

RSpec.describe "A pool of Sidekiq workers" do
  before(:context) do
    @local = Shop.application.tap { _1.rake("ote:extract") }
    port = TCPServer.open("127.0.0.1", 0) { |socket| socket.addr[1] }
    @redis = spawn("redis-server", "--bind", "127.0.0.1", "--port", port.to_s, "--save", "", out: File::NULL)
    @pool = "OTE_POOL=redis://127.0.0.1:#{port}/0"
    Timeout.timeout(30) { sleep 0.05 until system("redis-cli", "-p", port.to_s, "ping", %i[out err] => File::NULL) }
  end

  after(:context) { stop(@redis) }
  after { started.each { stop(_1) } }

  let(:app) { Shop.copy(@local).write("db/policy.sql" => "-- old\n") }
  let(:started) { [] }

  def stop(pid) = Process.kill(:KILL, pid).then { Process.wait(pid) }
  def work(machine) = machine.start("ote:work", @pool, "JOBS=1").tap { started << _1 }

  it "gives the bytes of one local run, though one of two workers is killed in the middle of a job" do
    doomed, sound = Array.new(2) { Shop.copy(@local) }
    worker = work(doomed.write(Shop::PAGES.to_h { ["tmp/stall-#{_1}", ""] }))
    extraction = Thread.new { app.rake("ote:extract", @pool) }
    executor = doomed.wait_for("tmp/stalled")
    work(sound)
    stop(started.delete(worker))

    expect(extraction.value).to have_attributes(status: 0, stdout: /its worker was lost, so the job is sent again/)
    expect([Shop.products(app), Shop.ran(app), Shop.ran(sound)]).to eq [Shop.products(@local), [], Shop::PAGES]
    expect(TestApp.alive?(executor)).to be false
  end

  it "takes no result from a worker that has different code" do
    work(Shop.copy(@local).edit("app/models/item.rb", "11", "12"))
    expect(app.rake("ote:extract", @pool)).to have_attributes(status: 2, stderr: %r{different code: app/models/item.rb})
    expect(app.read("db/policy.sql")).to eq "-- old\n"
  end

  it "says so when Redis is not there" do
    closed = TCPServer.open("127.0.0.1", 0) { |socket| socket.addr[1] }
    outcome = app.rake("ote:extract", "OTE_POOL=redis://:secret@127.0.0.1:#{closed}")
    expect(outcome).to have_attributes(status: 2, stderr: /\Aote: OTE_POOL: Redis cannot be used(?!.*secret)/)
  end
end
