# frozen_string_literal: true

require "pty"
require "timeout"

RSpec.describe "rake ote:extract" do
  let(:pages) do
    { schema: "create_table(:notes) { |t| t.integer :user_id, null: false }\ncreate_table :tags",
      routes: "get 'notes', to: 'pages#notes'\nget 'tags', to: 'pages#tags'",
      "db/policy.sql" => "-- old\n",
      **Requests.models("Note" => "", "Tag" => ""),
      "app/controllers/pages_controller.rb" => <<~RUBY }
        class PagesController < ActionController::Base
          def notes = render(plain: Note.where(user_id: session[:user_id]).to_a.size)
          def tags = render(plain: Tag.all.to_a.size)
        end
      RUBY
  end

  def application(more_handlers = "", **files)
    TestApp.new(**pages, **files, handlers: <<~RUBY)
      handler("notes") { ote.session(user_id: ote.user_id); get "/notes" }
      handler("tags") { get "/tags" }
      #{more_handlers}
    RUBY
  end

  def statuses(app) = app.summary.transform_values { |entry| entry["status"] }

  it "writes the policy and the summary, with the same bytes for any number of jobs, and opens no database" do
    app = application
    outcome = app.rake_itself("ote:extract", "JOBS=2")
    policy = app.read("db/policy.sql")

    expect(outcome).to have_attributes(status: 0, stderr: "", stdout: match(/^notes +exhaustive +\d+ +1 /))
    expect(outcome.stdout).not_to include("\e")
    expect(policy).to include(":MyUserId", "tags")
    expect(app.read(app.summary["notes"]["policy"])).to include(":MyUserId").and(satisfy { !_1.include?("tags") })
    expect(app.rake("ote:extract", "JOBS=1", "FORCE=1").status).to eq 0
    expect(app.read("db/policy.sql")).to eq policy
    expect(Dir.children(app.path("db"))).to match_array(%w[policy.sql policy.shown.sql policy.writes.sql schema.rb])
  end

  it "leaves the policy alone when filtered, and lets other tasks run before and after in their own environment" do
    app = application("lib/tasks/say.rake" => "%w[one two].each { |name| task(name) { puts name + ' ' + Rails.env } }")
    outcome = app.rake_itself("one", "ote:extract", "two", "HANDLER=tags")

    expect(outcome).to have_attributes(status: 0, stdout: /\Aone development\n.*HANDLER is set.*two development\n\z/m)
    expect([statuses(app), app.read("db/policy.sql")]).to eq [{ "tags" => "exhaustive" }, "-- old\n"]
  end

  it "fails only the handlers that die, exit or are skipped, and reports what the fences stopped" do
    app = application(<<~RUBY)
      handler("dies") { Process.kill(:KILL, Process.pid) }
      handler("exits") { exit }
      handler("skipped", skip: true) { get "/tags" }
      handler("spawns") { system("true"); get "/tags" }
    RUBY
    outcome = app.rake("ote:extract", "JOBS=2")

    expect(outcome).to have_attributes(status: 3, stdout: include("its executor died (SIGKILL"))
    expect(statuses(app).group_by(&:last).transform_values { _1.map(&:first) })
      .to eq("failed" => %w[dies exits skipped], "exhaustive" => %w[notes spawns tags])
    expect(app.summary["spawns"]["warnings"]).to include(start_with("spec/ote/handlers_spec.rb:9: stopped the command"))
    expect(app.read("db/policy.sql")).to eq "-- old\n"
  end

  it "shows progress on a terminal, where Ctrl-C ends the executors and leaves the files" do
    app = application('handler("slow") { File.write("pid", Process.pid); sleep 60 }')
    PTY.spawn(TestApp::UNSET, *app.rake_command("ote:extract", "JOBS=2"), chdir: app.root) do |screen, keys, pid|
      Timeout.timeout(50) do
        expect(screen.each_line.find { |line| line.include?("slow:") }).to include("a second", "open branches")
        sleep 0.05 until File.size?(app.path("pid"))
        keys.write("\C-c")
        expect(Process.wait2(pid).last.exitstatus).to eq 130
      end
    end

    expect { Process.kill(0, app.read("pid").to_i) }.to raise_error(Errno::ESRCH)
    expect([app.read("db/policy.sql"), app.exist?("tmp/ote/summary.json")]).to eq ["-- old\n", false]
  end

  it "gives the same policy when the application traps signals that keep arriving" do
    storm = <<~'RUBY'
      trap(:WINCH) { nil }
      spawn("while kill -WINCH #{$$}; do kill -WINCH $(cat /proc/#{$$}/task/*/children); sleep 0.001; done", out: File::NULL, err: File::NULL)
    RUBY
    calm, stormy = ["", storm].map do |code|
      app = application("config/initializers/signals.rb" => code)
      expect(app.rake("ote:extract", "JOBS=1").status).to eq 0
      app.read("db/policy.sql")
    end

    expect(stormy).to eq calm
  end

  describe "given a mistake" do
    def expect_mistake(app, message, *arguments)
      outcome = app.rake("ote:extract", *arguments)

      expect(outcome).to have_attributes(status: 2, stderr: /\Aote: .*#{Regexp.escape(message)}.*\n\z/)
      expect(app.read("db/policy.sql")).to eq "-- old\n"
    end

    { "HANDLER=note" => 'no handler is called "note". The nearest is "notes".',
      "JOBS=0" => "JOBS must be a whole number from 1 up, not 0.",
      "SEED=x" => 'SEED must be a whole number from 0 up, not "x".',
      "MODE=fast" => 'MODE must be one of auto, exhaustive, not "fast".' }.each do |argument, message|
      it("explains #{argument}") { expect_mistake(application, message, argument) }
    end

    {
      "no handlers" => ["spec/ote/handlers_spec.rb", "", "no handlers were found under spec/"],
      "a syntax error" => ["spec/ote/bad_spec.rb", "\nget )", "spec/ote/bad_spec.rb:2: syntax error"],
      "a name used twice" => ["spec/ote/more_spec.rb", 'RSpec.describe("More") { handler("tags") { nil } }',
                              'more_spec.rb:1: the handler "tags" is already defined at spec/ote/handlers_spec.rb:5'],
      "a failing boot" => ["config/initializers/key.rb", 'raise "no key"',
                           "the application does not boot: config/initializers/key.rb:1: no key"],
      "settings hidden in a comment" => ["config/ote.rb", "# Settings\rOte.configure { nonsense }\r", "end in CR"],
      "settings in UTF-16" => ["config/ote.rb", "# Settings".encode("UTF-16").b, "is in UTF-16"],
      "a broken schema" => ["db/schema.rb", "\nnonsense", "db/schema.rb does not load into SQLite: db/schema.rb:2"],
      "a failing suite hook" => ["spec/ote/hook_spec.rb", 'RSpec.configuration.before(:suite) { raise "no assets" }',
                                 "spec/ote/hook_spec.rb:1: no assets"],
      "an output folder that is a file" => ["tmp/ote", "", "cannot write tmp/ote"]
    }.each do |mistake, (path, text, message)|
      it("explains #{mistake}") { expect_mistake(application(path => text), message) }
    end

    it "explains an extension that is not built" do
      app = application
      FileUtils.cp_r(TestApp::LIB, app.path("unbuilt"))
      FileUtils.rm(Dir[app.path("unbuilt/ote/**/*.{so,bundle}")])
      program = 'require "ote"; exit Ote::Tasks::Command.run("ote:extract")'
      env = { "RUBYOPT" => nil, "RUBYLIB" => nil, "BUNDLER_SETUP" => nil }
      output, status = Open3.capture2e(env, RbConfig.ruby, "-I", "unbuilt", "-e", program, chdir: app.root)

      expect([status.exitstatus, output]).to match [2, %r{\Aote: the extension is not built .*bin/setup.*\n\z}]
    end

    it "explains a missing schema" do
      expect_mistake(application.tap { File.delete(_1.path("db/schema.rb")) }, "there is no db/schema.rb")
    end
  end
end
