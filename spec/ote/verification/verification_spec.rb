# frozen_string_literal: true

RSpec.describe "rake ote:verify" do
  describe "on the gradebook example" do
    header, *views = Gradebook.read("db/policy.sql").split(/^(?=-- View: )/)

    it "finds no miss, and gets past the access checks of every handler" do
      outcome = Gradebook.copy.rake("ote:verify", "DATABASES=100", "JOBS=2")
      served = outcome.stdout.scan(/^\S+ +verified +100 +(\d+) +\d+ +0 /).flatten.map(&:to_i)

      expect(outcome).to have_attributes(status: 0, stderr: "")
      expect(served).to all(be >= 10).and have_attributes(size: 7)
      expect(served.count { _1 >= 30 }).to be >= 5
    end

    views.each do |view|
      it "finds a miss without #{view[/View: (\S+)/, 1]}" do
        app = Gradebook.copy.write("less.sql" => [header, *(views - [view])].join)
        outcome = app.rake("ote:verify", "POLICY=less.sql", "DATABASES=100",
                           "HANDLER=#{view[/Handlers: ([^,\n]+)/, 1]}")

        expect(outcome).to have_attributes(status: 1, stdout: /Query: .*"#{view[/View: (\w+)/, 1]}"/)
      end
    end
  end

  def application(policy, handlers, actions)
    TestApp.new(schema: <<~SCHEMA, routes: "get 'page', to: 'pages#show'", handlers:, "db/policy.sql" => policy,
      create_table(:notes) { |t| t.integer :user_id, null: false; t.string :body; t.datetime :due_at; t.text :tags }
      create_table(:visits) { |t| t.string :token }
    SCHEMA
                **Requests.models("Note" => Requests.serialize(:tags, JSON), "Visit" => ""),
                "app/controllers/pages_controller.rb" =>
                  "class PagesController < ActionController::Base\ndef show\n#{actions}\nhead :ok\nend\nend")
  end

  let(:own_notes) { "SELECT * FROM notes WHERE user_id = :MyUserId;\n" }

  it "prints a miss and saves it as a starting input, the same for the same seed" do
    handler = 'handler("page") { get "/page", params: { me: ote.user_id, of: ote.param(:of, one_of: %w[me all]) } }'
    app = application(own_notes, handler, "(params[:of] == 'all' ? Note.all : Note.where(user_id: params[:me])).to_a")
    outcomes = [app.rake("ote:verify", "DATABASES=40", "JOBS=1"), app.rake("ote:verify", "DATABASES=40", "JOBS=2")]
    paths = Dir[app.path("tmp/ote/misses/page-*/*.json")]

    expect(outcomes).to all(have_attributes(status: 1, stdout: include(
      %(Query:    SELECT "notes".* FROM "notes"\n), "Request:  of (one of) = 1", "Database:", "no view's:"
    )))
    expect(paths.size).to eq 1
    saved = JSON.parse(File.read(paths.first))
    expect(saved).to include("format" => 1, "input" => include("request" => { "of (one of)" => { "integer" => 1 } }))
    expect(saved["columns"]).to eq(saved["input"]["tables"].transform_values { %w[id user_id body due_at tags] })
  end

  it "raises no alarm over writes, tokens, the clock, serialised columns or a LIMIT with no order" do
    policy = "#{own_notes}SELECT body FROM notes WHERE due_at <= :Now;"
    app = application(policy, 'handler("page") { get "/page", params: { me: ote.user_id } }', <<~RUBY)
      raise "traced" if defined?(Ote::Tracing) && Ote::Tracing.instance_variable_get(:@installed)
      Visit.find_by!(token: Visit.create!(token: SecureRandom.hex).reload.token)
      Note.where(user_id: params[:me]).each { |note| note.update!(body: note.tags.inspect) }
      Note.where("due_at <= ?", Time.current).limit(1).pluck(:body)
    RUBY

    expect(app.rake("ote:verify", "DATABASES=60", "ENFORCE=0"))
      .to have_attributes(status: 0, stdout: /^page +verified +60 +60 /)
  end

  it "exits 1 for a request that enforcement would refuse, although it is no miss" do
    app = application("SELECT id FROM notes WHERE user_id = :MyUserId;",
                      'handler("page") { get "/page", params: { me: ote.user_id } }',
                      "Note.where(user_id: params[:me]).order(:body).pluck(:id)")

    expect(app.rake("ote:verify", "DATABASES=10"))
      .to have_attributes(status: 1, stdout: /page would be refused by enforcement:.*Missing: the columns notes.body/m)
    expect(app.rake("ote:verify", "DATABASES=10", "ENFORCE=0").status).to eq 0
  end

  it "exits 3 if no database gets past the checks, until extraction shows a way past them or that there is none" do
    handlers = 'handler("page") { get "/page", params: { me: ote.user_id } }; ' \
               'handler("visitor") { ote.leave_out(:me); get "/page" }'
    app = application(own_notes, handlers, <<~RUBY)
      return head :forbidden unless params[:me] && Note.find_by(user_id: params[:me])&.body == "a word of its own"
    RUBY

    expect(app.rake("ote:verify", "DATABASES=20"))
      .to have_attributes(status: 3, stdout: /^page +failed.*^visitor +failed.*no database got past/m)
    expect(app.rake("ote:extract").status).to eq 0
    expect(app.rake("ote:verify", "DATABASES=20"))
      .to have_attributes(status: 0, stdout: /^page +verified +20 +[1-9].*^visitor +verified +20 +0/m)
  end

  it "exits 2 for a policy that is missing or does not run, and 3 for a handler that never runs" do
    app = application("-- Notes\nSELECT title FROM notes;", 'handler("page") { get "/page" }', "raise 'broken'")
    app.write("good.sql" => own_notes)

    expect(app.rake("ote:verify", "POLICY=none.sql")).to have_attributes(status: 2, stderr: /cannot read none.sql/)
    expect(app.rake("ote:verify")).to have_attributes(status: 2, stderr: /policy.sql, line 2: .*no such column: title/)
    expect(app.rake("ote:verify", "POLICY=good.sql", "DATABASES=3"))
      .to have_attributes(status: 3, stdout: /never ran to its end.*3 runs ended in RuntimeError at .*broken/m)
  end
end
