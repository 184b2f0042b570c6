# frozen_string_literal: true

RSpec.describe "Faults" do
  def application(actions, settings = "", **files)
    Forum.application(**Requests.of(actions, base: "def me = @me ||= User.find(my_id)"), **files,
                      "db/policy.sql" => "-- old\n", "config/ote.rb" => "Ote.configure { |config| #{settings} }")
  end

  it "replaces an executor that crashes, hangs, exits or outgrows its memory, and reports the input" do
    faults = { crashes: "Process.kill(:KILL, Process.pid)", hangs: "loop { sleep rescue nil }", exits: "exit 7",
               grows: "loop { (@hoard ||= []) << 'x' * 50_000_000; sleep 0.05 }" }
    actions = faults.transform_values { "if me.admin then #{_1} else me.notes.load end" }
    app = application({ **actions, well: "me" }, "config.run_seconds = 8; config.max_memory = 900")
    expect(app.rake("ote:extract", "JOBS=1").status).to eq 3
    { "crashes" => "died (SIGKILL)", "hangs" => "hung for longer than run_seconds (8)", "exits" => "called exit (7)",
      "grows" => "outgrew max_memory (900 MB)" }.each do |name, fault|
      warning = app.summary[name]["warnings"].first
      expect([app.summary[name]["status"], warning])
        .to match ["partial", start_with("its executor #{fault} on the input in")]
      expect(JSON.parse(app.read(warning[/tmp\S+/]))["input"]["tables"]["users"].flatten).to include("boolean" => true)
      expect(app.views(name)).to include(/notes.*NOT users.admin/)
    end
    expect([app.summary["well"]["status"], app.read("db/policy.sql")]).to eq ["exhaustive", "-- old\n"]
  end

  describe "an interruption" do
    let(:app) do
      application({ a_quick: "File.write('tmp/quick', 'ran'); Note.where(kind: ENV.fetch('KIND', 1)).load",
                    b_slow: "File.write('tmp/pid', Process.pid); nil while File.exist?('tmp/stall'); me" })
    end

    # Yields while the first handler is done and the second is busy.
    def interrupt(signal)
      pid, executor = start_stalled
      yield if block_given?
      Process.kill(signal, signal == :INT ? -pid : pid)
      status = Process.wait2(pid).last
      clean_up_after(executor)
      expect(app.read("db/policy.sql")).to eq "-- old\n"
      status
    end

    def start_stalled
      app.write("tmp/stall" => "", "tmp/pid" => "")
      [app.start("ote:extract", "JOBS=1"), app.wait_for("tmp/pid")]
    end

    # In a new process, as the first was, so that both read the same files as they boot.
    def resume = app.rake_itself("ote:extract")

    def clean_up_after(executor)
      Timeout.timeout(30) { sleep 0.02 while TestApp.alive?(executor) }
      FileUtils.rm([app.path("tmp/stall"), app.path("tmp/quick")], force: true)
    end

    it "by Ctrl-C is resumed from, and keeps a second extraction out until then" do
      second = nil
      expect(interrupt(:INT) { second = app.rake("ote:extract") }.exitstatus).to eq 130
      expect(second).to have_attributes(status: 2, stderr: /\Aote: another extraction is writing to tmp.ote\./)
      expect(resume).to have_attributes(status: 0, stdout: /^Kept 1 of 2 handlers/)
      expect([app.exist?("tmp/quick"), app.views]).to match [false, contain_exactly(PageExamples::ME, /kind = 1/)]
      expect(app.rake("ote:replay", "VIEW=#{Gradebook.ids(app).first}").status).to eq 0
    end

    it "by kill -9 is resumed from, but not with other code" do
      interrupt(:KILL)
      expect(resume.stdout).to include("Kept 1 of 2 handlers")
      app.edit("app/controllers/pages_controller.rb", "'KIND', 1", "'KIND', 3")
      expect(resume.stdout).to include("Kept 1 of 2 handlers").and match(/^a_quick: /)
      expect(app.views).to include(/kind = 3/)
    end
  end

  it "explains a full disk, wherever it fills up" do
    app = application({ page: "me" }, "",
                      "config/initializers/key.rb" => "Rails.application.config.secret_key_base = 'key'")
    script = 'mkdir -p "$1" && cp -a "$1" kept && mount -t tmpfs -o size=64k none "$1" && cp -a kept/. "$1" ' \
             '&& rm -r kept && mkdir -p tmp/ote/faults; cat /dev/zero > "$1/fill" 2>/dev/null; ' \
             'shift; "$@"; echo "exit $?"; cat db/policy.sql; ls db'
    aftermath = /exit 2\n-- old\n(fill\n)?policy.sql\nschema.rb\n\z/
    %w[tmp db].each do |folder|
      output, = Open3.capture2e(TestApp::UNSET, "unshare", "--map-root-user", "--mount", "sh", "-c", script, "sh",
                                folder, *app.rake_command("ote:extract"), chdir: app.root)
      expect(output).to match(%r{^ote: cannot write #{folder}/\S+: No space left on device\.\n#{aftermath}})
    end
  end

  it "explains damaged files in tmp/ote, and extracts over them" do
    app = Gradebook.reviewable
    Dir[app.path("tmp/ote/**/*.{gz,json,sql}")].each { |path| File.truncate(path, 30) }
    expect(app.rake("ote:findings")).to have_attributes(status: 2, stderr: /is damaged\. Run `rake ote:extract` again/)
    expect(app.rake("ote:extract").status).to eq 0
    expect(app.read("db/policy.sql")).to eq Gradebook.read("db/policy.sql")
  end

  it "refuses SQL past its limits, and what goes around the hook" do
    actions = { long: "Note.where(body: 'x' * 5).where(\"body <> '\#{'x' * 70_000}'\").load",
                values: "Note.where(kind: [*1..2001]).where('1 = 1').load",
                deep: "Note.where(\"kind\#{' + 1' * 200} > 0\").load",
                driver: "Note.connection.raw_connection.execute('SELECT * FROM notes')" }
    app = application(actions)
    expect(app.rake("ote:extract", "JOBS=1").status).to eq 3
    expect(app.summary.transform_values { [_1["status"], _1["warnings"].first[/\((.*)\)/, 1]] }).to eq(
      "long" => ["partial", "Ote cannot model a statement of more than 65536 bytes"],
      "values" => ["partial", "Ote cannot model a statement of more than 2000 values"],
      "deep" => ["partial", "Ote cannot model SQL that is nested more than 128 deep"],
      "driver" => ["partial", "the application takes the driver's own connection, which is not traced"]
    )
  end
end
