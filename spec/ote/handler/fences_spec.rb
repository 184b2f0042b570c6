# frozen_string_literal: true

require "socket"

RSpec.describe "The fences" do
  let(:server) { TCPServer.new("127.0.0.1", 0) }
  let(:app) do
    TestApp.new(frameworks: %w[active_job/railtie action_mailer/railtie net/http open3], handlers: <<~RUBY, **support)
      def attempt
        ote.seen << yield
      rescue SystemCallError => e
        ote.seen << e.class.name
      end
      handler("mail") { attempt { Notifier.hello.deliver_now && ActionMailer::Base.deliveries.size } }
      handler("jobs") { attempt { IdleJob.perform_later && IdleJob.queue_adapter.enqueued_jobs.size } }
      handler "network" do
        attempt { TCPSocket.new("127.0.0.1", #{server.addr[1]}).close }
        attempt { Socket.tcp("127.0.0.1", #{server.addr[1]}).close }
        attempt { Addrinfo.tcp("127.0.0.1", #{server.addr[1]}).connect.close }
        attempt { Net::HTTP.start("127.0.0.1", #{server.addr[1]}, nil) { nil } }
        attempt { TCPServer.new("127.0.0.1", 0).close }
      end
      handler "processes" do
        attempt { system("touch", "process") }
        attempt { Kernel.system("touch process", exception: true) }
        attempt { `touch process` }
        attempt { Process.wait(spawn("touch process")) && nil }
        attempt { IO.popen(%w[touch process], &:read) }
        attempt { Open3.capture2("touch process").first }
        attempt { Process.wait(fork { FileUtils.touch("process"); exit! }) && nil }
      end
    RUBY
  end
  let(:support) do
    { "app/jobs/idle_job.rb" => "class IdleJob < ActiveJob::Base; end",
      "app/mailers/notifier.rb" => <<~MAILER, "config/environments/test.rb" => <<~CONFIG }
        class Notifier < ActionMailer::Base
          def hello = mail(to: "a@example.test", from: "b@example.test", body: "Hello")
        end
      MAILER
        Rails.application.config.action_mailer.delivery_method = :test
        Rails.application.config.active_job.queue_adapter = :test
      CONFIG
  end

  after { server.close }

  def connected? = server.accept_nonblock(exception: false) != :wait_readable

  it "stop each kind, let the handler carry on, and say once where" do
    runs = HandlerRuns.of(app)

    expect(runs.transform_values { |run| run.seen.first(run.seen.size / 2) }).to eq(
      "mail" => [0], "jobs" => [0], "network" => [*["Errno::ECONNREFUSED"] * 4, nil],
      "processes" => [nil, *["Errno::ENOENT"] * 5, "Errno::ECHILD"]
    )
    expect([connected?, app.exist?("process")]).to eq [false, false]
    expect(runs.values.flat_map(&:notices)).to match [
      start_with("spec/ote/handlers_spec.rb:10: stopped the job IdleJob."),
      "spec/ote/handlers_spec.rb:9: stopped a mail. To let it through, add `config.allow :mail` to config/ote.rb.",
      start_with("spec/ote/handlers_spec.rb:12: stopped a connection to 127.0.0.1:#{server.addr[1]}."),
      start_with("spec/ote/handlers_spec.rb:19: stopped the command `touch`.")
    ]
  end

  it "stop a broadcast", if: Gem.loaded_specs.key?("actioncable") do
    handlers = <<~RUBY
      handler "cable" do
        ActionCable.server.broadcast("a", {})
        ote.seen << ActionCable.server.pubsub.broadcasts("a")
      end
    RUBY
    cable = TestApp.new(frameworks: %w[action_cable/engine], handlers:, "config/cable.yml" => "test: { adapter: test }")
    run = HandlerRuns.of(cable).fetch("cable")

    expect([run.seen.first, run.notices]).to match [[], [/stopped a broadcast/]]
  end

  it "leave `$?` as a program that is not found does" do
    calls = ["system(name)", "Kernel.system(name, exception: true)", "Kernel.`(name)", "send(:`, name)", "spawn(name)",
             "IO.popen(name)", "Open3.capture2(name)", "exec(name)"]
    # A new thread has no `$?`. The main one has that of an earlier program, which must not show through.
    program = <<~RUBY
      statuses = lambda do |name|
        [#{calls.map { "-> { #{_1} }" }.join(", ")}].map do |call|
          Thread.new { [(call.() rescue $!.class.name), $?&.exitstatus, $?&.success?] }.value
        end
      end
      real = statuses.("./absent")
      system("true")
      Ote::Handler::Fences.new([]).enclose(Ote::Handler::Parameters.new({}, {})) do
        [real, statuses.("touch process"), system("touch process") || $?.exitstatus]
      end
    RUBY
    real, fenced, last = app.evaluate(program)

    expect(real.first).to eq [nil, 127, false]
    expect([fenced, last, app.exist?("process")]).to eq [real, 127, false]
  end

  it "are lifted by `allow`" do
    app.write("config/ote.rb" => "Ote.configure { |config| config.allow :mail, :jobs, :network, :processes }")
    runs = HandlerRuns.of(app)

    expect(runs.transform_values { |run| run.seen.first(run.seen.size / 2) }).to eq(
      "mail" => [1], "jobs" => [1], "network" => [nil] * 5, "processes" => [true, true, "", nil, "", "", nil]
    )
    expect([connected?, app.exist?("process")]).to eq [true, true]
    expect(runs.values.flat_map(&:notices)).to be_empty
  end
end
