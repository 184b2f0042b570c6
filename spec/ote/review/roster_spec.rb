# frozen_string_literal: true

RSpec.describe "The shown and write policies of a project" do
  def self.extracted
    @extracted ||= Pages.new.then do |pages|
      pages.add("return head(:forbidden) unless post.user_id == my_id\nreturn render(json: { title: post.title })",
                name: "posts")
      pages.add("return render(json: post.slice(:title))", name: "titles")
      pages.add("return head(:forbidden) unless post.user_id == my_id\npost.update!(params.permit(:title))",
                name: "edits")
      pages.app
    end
  end

  let(:app) { TestApp.new.tap { FileUtils.cp_r("#{self.class.extracted.root}/.", _1.root) } }
  let(:check) { /^return head\(:forbidden\).*\n/ }

  def controller(name) = "app/controllers/#{name}_controller.rb"
  def id(file, handler) = app.read(file)[/^-- View: (.+)\n.*\n-- Handlers: .*#{handler}/, 1]

  it "reports a lost check although another handler shows the same, in every format" do
    app.edit(controller("posts"), check, "")
    json = JSON.parse(app.rake("ote:check", "FORMAT=json").checked([1]).stdout)

    expect(json).to include("newly_readable" => [], "newly_writable" => [], "newly_shown" => [
                              include("sql" => "SELECT id, title FROM posts", "handlers" => ["posts"],
                                      "places" => include(include("path" => controller("posts"))))
                            ])
    expect(app.rake("ote:check").stdout).to include("Newly shown:", "Handlers: posts")
    expect(app.rake("ote:check", "FORMAT=markdown").stdout).to include("Newly shown")
    expect(JSON.parse(app.rake("ote:check", "FORMAT=sarif").stdout).dig("runs", 0, "results"))
      .to include(include("ruleId" => "newly_shown", "level" => "error"))
  end

  it "reports a key that is newly permitted, and a value that is no longer shown" do
    app.edit(controller("edits"), "permit(:title)", "permit(:title, :score)")
    app.edit(controller("titles"), "slice(:title)", "slice(:id)")

    expect(JSON.parse(app.rake("ote:check", "FORMAT=json").checked([1]).stdout))
      .to include("newly_writable" => [include("sql" => /score = :Any/, "verdict" => "not_allowed")],
                  "no_longer_writable" => [], "no_longer_shown" => [include("handlers" => ["titles"])])
  end

  it "passes a renamed handler and another layout" do
    app.edit("spec/ote/handlers_spec.rb", "handler('posts')", "handler('articles')")
    app.edit(controller("posts"), "json: { title: post.title }", 'plain: "Title: " + post.title.to_s.upcase')

    expect(app.rake("ote:check")).to have_attributes(status: 0, stdout: include("reads, shows and changes what"))
  end

  it "takes all of a new handler's views for new" do
    app.edit("spec/ote/handlers_spec.rb", /end\n\z/,
             "handler('more') { get '/titles', params: { id: ote.param(:id) } }\nend")

    expect(app.rake("ote:check")).to have_attributes(status: 1, stdout: /Newly shown:.*Handlers: more/m)
  end

  it "checks only what is read if only that is committed, and says how to get the rest" do
    FileUtils.rm(%w[shown writes].map { app.path("db/policy.#{_1}.sql") })
    app.edit(controller("posts"), check, "")

    expect(app.rake("ote:check")).to have_attributes(status: 0, stdout: /^To check what is shown .* ote:extract/)
  end

  it "names the line of a mistake in either file" do
    app.write("db/policy.writes.sql" => "-- Handlers: edits\nUPDATE posts SET titel = :Any;")

    expect(app.rake("ote:check")).to have_attributes(status: 2, stderr: %r{db/policy.writes.sql:2:.*titel})
  end

  it "finds, in ote:verify, a response and a change that are not covered" do
    app.edit(controller("posts"), "title: post.title", "title: post.title, score: post.score")
    app.edit(controller("edits"), check, "")

    expect(app.rake("ote:verify", "DATABASES=100", "ENFORCE=0"))
      .to have_attributes(status: 1, stdout: include("posts shows what its views do not", "edits makes a change that"))
  end

  it "explains and replays a shown view and a statement, and lists both for the table" do
    ids = [id("db/policy.shown.sql", "posts"), id("db/policy.writes.sql", "edits")]
    shown, written = ids.map { app.rake("ote:explain", "VIEW=#{_1}").checked.stdout }

    expect(shown).to include("#{controller("posts")}:3: return head", "#{controller("posts")}:4: return render")
    expect(written).to include("#{controller("edits")}:4: post.update!")
    expect(ids.map { app.rake("ote:replay", "VIEW=#{_1}").status }).to eq [0, 0]
    expect(app.rake("ote:explain", "TABLE=posts").checked.stdout).to include(*ids)
    app.rake("ote:report").checked
    expect(app.read("tmp/ote/report.html")).to include(*ids)
  end

  it "compares a write policy with another by meaning" do
    app.write("same.writes.sql" => "update posts set title = :Any where :MyUserId = user_id and (id > 1 or id < 2)",
              "broad.writes.sql" => "UPDATE posts SET title = :Any")

    expect(%w[same broad].map { app.rake("ote:compare", "POLICY=#{_1}.writes.sql").status }).to eq [0, 1]
  end
end
