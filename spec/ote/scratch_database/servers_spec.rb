# frozen_string_literal: true

RSpec.describe "Database servers" do
  Servers::KINDS.each_key do |kind|
    context "on #{kind}" do
      let(:server) { Servers[kind] }

      def gradebook(**config) = Gradebook.copy.write("config/database.yml" => server.config(**config))

      it "gives the example's policy, which runs on the server, verifies and replays" do
        app = gradebook.write("db/policy.sql" => "")
        expect(app.rake("ote:extract")).to have_attributes(status: 0, stderr: "")
        expect(app.summary.values).to all(include("status" => "exhaustive", "warnings" => []))
        expect(app.read("db/policy.sql")).to eq Gradebook.read("db/policy.sql")
        expect(app.evaluate(<<~RUBY)).to eq [[], [], [], [], [], [], [[7, "Ann", "a@example.com"]]]
          User.create!(id: 7, name: "Ann", email: "a@example.com")
          #{app.views.inspect}.map { User.connection.select_rows(User.sanitize_sql([_1, { MyUserId: 7, Now: Time.now }])) }
        RUBY
        expect(app.rake("ote:replay", "VIEW=grades-6cf24575").status).to eq 0
        expect(app.rake("ote:verify", "DATABASES=40")).to have_attributes(status: 0, stdout: /accounts for every query/)
        app.edit("db/policy.sql", /^SELECT \* FROM roles .*/, "")
        expect(app.rake("ote:verify", "DATABASES=40", "HANDLER=grades#index").status).to eq 1
        expect(server.databases.grep(/app_test/)).to be_empty
      end

      it "enforces the policy" do
        server.query("CREATE DATABASE app_live #{"OWNER app" if kind == "PostgreSQL"}")
        app = Enforced.application.write("config/database.yml" => server.config(database: "app_live"))
        expect(Enforced.run(app, <<~RUBY)).to eq %w[allowed denied allowed denied]
          [100, 101].map { |id| verdict(id) { Role.find_by!(user_id: id); Grade.where(course_id: 1).count } } +
            [0, 2].map { |n| verdict { Role.find_by!(user_id: 101); Announcement.where(course_id: 1, publish_at: ..n.days.from_now).load } }
        RUBY
      end

      it "says how to grant the privilege that is missing" do
        outcome = gradebook(username: "guest").rake("ote:extract")
        expect(outcome).to have_attributes(status: 2, stderr: /\Aote: .* will not make a scratch database .*\n\z/)
        server.query(outcome.stderr[/run: (.*)/, 1])
        expect(gradebook(username: "guest").rake("ote:constraints").status).to eq 0
      end

      it "drops its databases after Ctrl-C, and those that a killed task has left" do
        app = gradebook.write("spec/ote/slow_spec.rb" => <<~RUBY)
          RSpec.describe("Slow") { handler("slow") { User.first; File.write("tmp/pid", Process.pid); sleep 60 } }
        RUBY
        left = %i[KILL INT].map do |signal|
          FileUtils.rm_f(app.path("tmp/pid"))
          pid = app.start("ote:extract", "HANDLER=slow")
          app.wait_for("tmp/pid")
          expect(server.scratch_databases.map { _1[/_ote_\h+/] }.uniq).to be_one
          Process.kill(signal, -pid)
          Process.wait(pid)
          server.scratch_databases.size
        end
        expect(left).to eq [3, 0]
      end
    end
  end

  it "explains a server that is down, and takes SQLite in its place when told to" do
    port = TCPServer.open("127.0.0.1", 0) { |socket| socket.addr[1] }
    app = Gradebook.copy.write("config/database.yml" => "test: { adapter: postgresql, host: 127.0.0.1, port: #{port} }")
    expect(app.rake("ote:constraints"))
      .to have_attributes(status: 2, stderr: /cannot connect to PostgreSQL.*OTE_DATABASE_URL/)
    expect(app.rake("ote:constraints", "OTE_DATABASE_URL=sqlite3::memory:").status).to eq 0
  end

  it "refuses the production environment, and the production database" do
    entry = "{ adapter: postgresql, host: 127.0.0.1, port: 1, database: shop }"
    app = TestApp.new("config/database.yml" => "test: #{entry}\nproduction: #{entry}\n")
    expect(app.rake("ote:extract", env: { "RAILS_ENV" => "production" }))
      .to have_attributes(status: 2, stderr: /refusing to run in the production environment/)
    expect(app.rake("ote:extract")).to have_attributes(status: 2, stderr: /shop, is the production database/)
  end
end
