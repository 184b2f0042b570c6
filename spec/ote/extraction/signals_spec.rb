# frozen_string_literal: true

RSpec.describe "A signal" do
  # The timeout only keeps a failure from lasting for ever.
  def status_after(signal, app, *task)
    pid = app.start(*task)
    app.wait_for("tmp/stalled")
    Process.kill(signal, pid)
    status = Timeout.timeout(60) { Process.wait2(pid).last }
  ensure
    Process.kill(:KILL, pid).then { Process.wait(pid) } unless status
  end

  stall = "File.write('tmp/stalled', 'yes'); sleep"

  it "ends a task that rescues it" do
    app = Gradebook.copy.write("config/ote.rb" => "loop { begin; #{stall}; rescue Exception; end }")
    expect(status_after(:TERM, app, "ote:constraints").exitstatus).to eq 143
    expect(app.read("tmp/output")).to match(/^ote: interrupted\. The scratch databases are left/)
  end

  it "ends a task whose application traps it" do
    app = Gradebook.copy.write("config/initializers/trap.rb" => "trap(:HUP) { nil }",
                               "spec/ote/a_spec.rb" => "RSpec.configure { _1.before(:suite) { loop { #{stall} } } }")
    expect(status_after(:HUP, app, "ote:extract").exitstatus).to eq 129
  end

  # No prover soon finds that 16 roles cannot have 15 different users.
  it "ends a proof of enforcement, even after a trap has run during it" do
    app = Enforced.application.write("config/ote.rb" => "Ote.configure { _1.enforce_seconds = 100_000 }")
    expect(Enforced.run(app, <<~'RUBY')).to eq "SIGTERM"
      roles = Array.new(16) { "r#{_1}" }
      tests = roles.map { "#{_1}.user_id IN (#{[*1..15].join(", ")})" } +
              roles.combination(2).map { |a, b| "#{a}.user_id <> #{b}.user_id" }
      sql = "SELECT score FROM grades, #{roles.map { "roles #{_1}" }.join(", ")} WHERE #{tests.join(" AND ")}"
      trapped = Queue.new
      trap(:WINCH) { trapped << true }
      Thread.new { sleep(60).then { exit!(1) } }
      Thread.new do
        %i[WINCH TERM].each do |signal|
          sleep 0.01 until Thread.main.stop? && Thread.main.backtrace.first.match?(/premises.*check/)
          Process.kill(signal, Process.pid)
          trapped.pop
        end
      end
      begin
        verdict { Grade.connection.select_all(sql) }
      rescue SignalException => e
        e.message
      end
    RUBY
  end
end
