# frozen_string_literal: true

RSpec.describe "rake ote:check" do
  let(:app) { Gradebook.copy }
  let(:controller) { "app/controllers/grades_controller.rb" }

  it "names the newly readable table and its line once the instructor check is gone" do
    app.edit(controller, /^ +return head :forbidden unless .*\n/, "")
    line = app.read("app/views/grades/index.html.erb").lines.index { |text| text.include?("@grades") } + 1
    outcome = app.rake("ote:check")

    expect(outcome).to have_attributes(status: 1, stderr: "")
    expect(outcome.stdout).to match(%r{^  grades-\h+: not allowed \(app/views/grades/index.html.erb:#{line}\)$})
      .and include("Handlers: grades#index\n", "It also covers what these read: results#show\n", "The first database:",
                   "is_instructor: false", "Newly readable: grades.")
    expect(outcome.stdout).not_to include("No longer read")
    expect(app.read("db/policy.sql")).to eq Gradebook.read("db/policy.sql")
  end

  it "passes a refactoring that changes the queries and the views, but not what they reveal" do
    app.edit(controller, "Grade.where(course_id: current_role.course_id)", <<~RUBY.chomp)
      Grade.where(course_id: current_role.course_id).then { _1.where(student_id: current_user_id).to_a + _1.to_a }
    RUBY
    app.edit("app/controllers/announcements_controller.rb", "unless current_role.is_instructor?",
             "if Role.exists?(id: current_role.id, is_instructor: false)")
    app.edit("db/policy.sql", "SELECT * FROM roles WHERE user_id = :MyUserId;", <<~SQL)
      select * from roles where user_id = :MyUserId and is_instructor;
      select * from roles where user_id = :MyUserId and not is_instructor;
    SQL

    expect(app.rake("ote:check"))
      .to have_attributes(status: 0, stderr: "", stdout: end_with("reads, shows and changes what its policies say.\n"))
  end

  it "prints only JSON, with what is no longer read and a broad view that is new" do
    app = Gradebook.reviewable
    app.edit("db/policy.sql", /\z/, "-- Handlers: gone#show\nSELECT id FROM courses;")
    app.write("db/policy.broad.sql" => "\nSELECT id FROM users;")
    outcome = app.rake("ote:check", "FORMAT=json")
    place = ->(path, line) { [{ "path" => path, "line" => line, "role" => nil }] }

    expect(outcome).to have_attributes(status: 1, stderr: /grades#index +exhaustive/)
    expect(JSON.parse(outcome.stdout)).to include(
      "newly_readable" => [include("table" => "users", "places" => place["db/policy.broad.sql", 2])],
      "no_longer_read" => [include("handlers" => ["gone#show"], "example" => include("first" => include("courses")),
                                   "places" => place["db/policy.sql", app.read("db/policy.sql").lines.size])]
    )
  end

  it "exits 3 and calls nothing unread when a handler is partial" do
    app.edit("config/ote.rb", /\z/, "Ote.settings.max_runs = 1\n")
    outcome = app.rake("ote:check", "FORMAT=sarif", "OUTPUT=tmp/new/ote.sarif", "HANDLER=grades#index")

    expect(outcome).to have_attributes(status: 3, stdout: include("The check is incomplete."))
    expect(JSON.parse(app.read("tmp/new/ote.sarif"))["runs"])
      .to match [include("results" => [], "invocations" => [include("executionSuccessful" => false)])]
  end

  it "exits 2 without exploring if the committed policy does not fit the schema" do
    app = Gradebook.reviewable.write("db/policy.sql" => "SELECT * FROM marks;")

    expect(app.rake("ote:check"))
      .to have_attributes(status: 2, stdout: "", stderr: %r{\Aote: db/policy.sql:1:15: .*ote:extract.*\n\z})
  end
end
