# frozen_string_literal: true

RSpec.describe "The relevance judge" do
  # Each of the user's flags only changes what is shown. Admins read the notes, and so do those whose first flag is set
  # if `stored` says so.
  def page(flags, settings = "", stored: false, **more)
    shown = (1..flags).map { |n| "text << (me.flag#{n} ? 'on' : 'off')" }.join("\n")
    show = "text = +''\n#{shown}\nwide = me.flag1\nNote.all.load if me.admin#{" && wide" if stored}"
    users = "create_table(:users) { |t| t.boolean :admin, *(1..#{flags}).map { \"flag\#{_1}\" }, null: false }"
    TestApp.new(schema: "#{users}\ncreate_table :notes", **Requests.models("User" => "", "Note" => ""),
                **Requests.of({ show:, **more }, base: "def me = @me ||= User.find(my_id)"),
                "config/ote.rb" => "Ote.configure { |config| #{settings} }",
                "bin/right" => "grep -q users.flag && echo 'Irrelevant. It is only shown.' || echo RELEVANT")
  end

  def extract(app, *variables)
    app.rake("ote:extract", *variables).tap { expect(_1).to have_attributes(status: 0, stderr: "") }.stdout
  end

  def verdicts(app) = JSON.parse(app.read("db/policy.verdicts.json")).fetch("verdicts")

  policy = [PageExamples::ME, "SELECT notes.* FROM users, notes WHERE users.id = :MyUserId AND users.admin"]

  it "keeps executors working while a slow judge thinks, and then skips what it calls irrelevant", :many_runs do
    app = page(16, z_other: "File.write('tmp/other', 'ran')")
    app.write("bin/slow" => "until [ -e tmp/other ]; do sleep 0.1; done; sh bin/right")
    extract(app, "JUDGE=sh bin/slow", "MODE=exhaustive", "JOBS=1")
    expect(app.summary["show"]).to include("status" => "exhaustive", "runs" => be_between(200, 654), "warnings" => [])
    expect(app.views).to match_array(policy)
    expect(verdicts(app).map { _1["verdict"] }.tally).to eq("irrelevant" => 17, "relevant" => 3)

    saved = app.read("db/policy.sql")
    extract(app, "MODE=exhaustive")
    expect([app.summary["show"]["runs"], app.read("db/policy.sql")]).to match [be < 40, saved]
  end

  it "uses saved verdicts as people edit them, shows them, and lets them lapse" do
    app = page(3)
    extract(app, "JUDGE=tee -a tmp/prompts | sh bin/right")
    expect(app.read("tmp/prompts"))
      .to include("    users.flag2\n", "pages_controller.rb:7 in PagesController#show", "RELEVANCE-HINT")
    edited = app.read("db/policy.verdicts.json").gsub('"relevant"', '"Irrelevant"').gsub("\n", "\r\n")
    app.write("db/policy.verdicts.json" => "\uFEFF#{edited}".encode("UTF-16LE").b)
    expect(extract(app))
      .to include("overruled the verdict that `users.admin` is irrelevant, since it decides whether notes is read")
    expect(app.views).to match_array(policy)
    app.rake("ote:report")
    expect(app.read("tmp/ote/report.html")).to include("It is only shown.", "A spot check overruled it")

    app.edit("app/controllers/pages_controller.rb", "'on'", "'yes'")
    expect(extract(app)).to include("The code has changed under 7 of the verdicts")
    expect(app.summary["show"]["runs"]).to be > 24
    expect(app.edit("db/policy.verdicts.json", '"irrelevant"', '"maybe"').rake("ote:extract"))
      .to have_attributes(status: 2, stderr: /verdict \d is "maybe"/)
  end

  { "prefix tree" => "", "flow graph" => "config.tree_runs = 1; config.confirmations = 40" }.each do |name, settings|
    it "overrules a verdict on a flag that is stored and tested later, in the #{name}" do
      app = page(4, settings, stored: true)
      expect(extract(app, "JUDGE=sh bin/right")).to include("overruled the verdict that `users.flag1` is irrelevant")
      expect(app.views).to contain_exactly(policy.first, "#{policy.last} AND users.flag1")
      expect(app.summary["show"]["status"]).to eq settings.empty? ? "exhaustive" : "sampled"
    end
  end

  { "calls everything irrelevant" => ["echo irrelevant", "overruled the verdict"],
    "prints nonsense" => ["echo 'Is it irrelevant? Bananas.'", "gave no verdict, but"] }.each do |name, (command, said)|
    it "gives the example's policy with a judge that #{name}" do
      app = Gradebook.copy.write("db/policy.sql" => "")
      expect(extract(app, "JUDGE=#{command}")).to include(said)
      expect(app.read("db/policy.sql")).to eq Gradebook.read("db/policy.sql")
      expect(app.rake("ote:verify", "DATABASES=50").status).to eq 0
    end
  end

  it "reports a judge that is missing or too slow once, and tries a failed call again" do
    app = page(2, "config.judge_seconds = 1; config.judge_retries = 1")
    { "no-such-judge" => "failed (.*not found", "sleep 60" => "gave no answer in 1 seconds" }.each do |command, problem|
      expect(extract(app, "JUDGE=#{command}").scan(/^The judge.*/))
        .to match [/#{problem.sub("(", "\\(")}.*went on without it/]
      expect([app.views, app.exist?("db/policy.verdicts.json")]).to match [match_array(policy), false]
    end
    flaky = 'seen=tmp/$(cksum | cut -d" " -f1); [ -e $seen ] && echo unsure || { touch $seen; exit 1; }'
    app.write("bin/flaky" => flaky)
    expect(extract(app, "JUDGE=sh bin/flaky")).not_to include("The judge")
    expect(verdicts(app).map { _1["verdict"] }).to eq %w[unsure] * 6
  end

  describe "with rules" do
    it "takes them by file, method, column and query, and marks the view that one makes broader" do
      rules = 'config.irrelevant column: "users.admin", file: "app/controllers"; config.irrelevant query: "FROM notes"
               config.irrelevant method: "PagesController#flags"; config.relevant column: "users.flag2"'
      app = page(2, rules, flags: "[me.flag1, me.flag2, me.admin]", waived: "Note.all.load unless me.admin")
      extract(app, "JOBS=1")
      expect(app.views("show")).to match_array(policy)
      expect(app.summary["show"]["warnings"]).to match [/overruled the verdict that `users.admin`/]
      expect(app.summary["flags"]["warnings"]).to be_empty
      expect(app.read(app.summary["waived"]["policy"]))
        .to include("Approximation: a condition in app/controllers/pages_controller.rb is left out as irrelevant\n" \
                    "SELECT notes.* FROM users, notes WHERE users.id = :MyUserId;")
    end

    it "explains a mistake" do
      expect(page(1, 'config.irrelevant column: "users.flog1"').rake("ote:extract"))
        .to have_attributes(status: 2, stderr: /config.ote.rb:1: users has no column "flog1". The nearest is "flag1"/)
    end
  end

  describe "with the real agents", :agents do
    programs = File.expand_path("../../../tmp/agents/node_modules/.bin", __dir__)

    # Whatever an agent would send elsewhere goes to the stand-in, which refuses it.
    define_method(:environment) do |home, server|
      { "PATH" => "#{programs}:#{ENV.fetch("PATH")}", "HOME" => home, "CODEX_HOME" => home, "NO_PROXY" => "127.0.0.1",
        "HTTP_PROXY" => server.url, "HTTPS_PROXY" => server.url, "CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC" => "1" }
    end

    Ote::Extraction::Judge::Agent::PRESETS.each do |name, command|
      it "has flags for #{name} that its help lists" do
        ModelServer.open("") do |server|
          words = command.take_while { !_1.start_with?("-") }
          help, = Open3.capture2e(environment(Dir.mktmpdir("home", TestApp.parent_dir), server), *words, "--help")
          expect(help.scan(/[\w-]+/)).to include(*(command - words - ["-", "Read,Grep,Glob"]))
        end
      end
    end

    it "gets verdicts through the Codex CLI" do
      ModelServer.open("UNSURE\nThe stand-in has read nothing.") do |server|
        app = page(1, "config.judge_calls = 1").write("tmp/codex/config.toml" => <<~TOML)
          model = "stand-in"
          model_provider = "stand_in"
          check_for_update_on_startup = false
          analytics.enabled = false
          features = { apps = false, plugins = false }
          model_providers.stand_in = { name = "Stand-in", base_url = "#{server.url}", wire_api = "responses" }
        TOML
        outcome = app.rake("ote:extract", "JUDGE=codex", env: environment(app.path("tmp/codex"), server))
        expect(outcome.stdout).not_to include("The judge")
        expect(verdicts(app).map { _1.values_at("verdict", "reason") })
          .to eq [["unsure", "The stand-in has read nothing."]] * 5
        expect(server.requests).to all(include("RELEVANCE-HINT", "read-only", app.root)).and include(/users.admin/)
      end
    end
  end
end
