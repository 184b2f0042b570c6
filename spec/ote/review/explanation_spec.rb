# frozen_string_literal: true

RSpec.describe "rake ote:explain and ote:replay" do
  let(:app) { Gradebook.reviewable }
  let(:sheet) { "grades-6cf24575" }
  let(:controller) { "app/controllers/grades_controller.rb" }

  it "shows the request, each condition with its line, and the input rows, and says who reads a table" do
    view, table = ["VIEW=#{sheet}", "TABLE=GRADES"].map { |subject| app.rake("ote:explain", subject) }
    own = app.rake("ote:explain", "TABLE=grades", "HANDLER=results#show")
    course, user = %w[params\[:course_id\] :MyUserId].map { |name| view.stdout[/#{Regexp.escape(name)} = (\d+)/, 1] }

    expect([view, table, own]).to all(have_attributes(status: 0, stderr: ""))
    expect(view.stdout).to include("GET /courses/#{course}/grades (answered 200)",
                                   "roles.is_instructor\n    #{controller}:6: return head :forbidden unless",
                                   "user_id: #{user}, course_id: #{course}, is_instructor: TRUE")
    expect(table.stdout).to start_with("The table grades can be read through 2 views.")
      .and include("grades#index reads it at app/views/grades/index.html.erb:4, when:", "courses.grades_released\n")
    expect(own.stdout.scan(/^View (\S+)/).flatten).to match ["grades-a9aeec55", /\Aroles-/]
  end

  it "replays every view of the example, and issues the query that it came from" do
    ids = Gradebook.ids(app)

    expect(ids.size).to eq 7
    ids.each do |id|
      outcome = app.rake("ote:replay", "VIEW=#{id}")
      expect(outcome).to have_attributes(status: 0, stderr: "")
      expect(outcome.stdout).to include("Issued the query of #{id} at ").and match(/^> \S+: SELECT "#{id[/\w+/]}"\.\*/)
    end
  end

  it "stops at a breakpoint that reads the terminal, and exits 1 if the query is no longer issued" do
    app = Gradebook.reviewable.edit(controller, "@grades =", "binding.irb\nreturn head :gone\n@grades =")
    typed = %(puts "role: \#{current_role.is_instructor} \#{current_role.course_id.class}"\nexit\n)
    output, status = Open3.capture2e(TestApp::UNSET.merge("HOME" => app.root),
                                     *app.rake_command("ote:replay", "VIEW=#{sheet}"),
                                     chdir: app.root, stdin_data: typed)

    expect(output).to match(/^Replaying run.*role: true Integer$.*answered 410.*^Did not issue the query/m)
    expect(status.exitstatus).to eq 1
  end

  it "answers a mistake with one line and exit code 2" do
    mistakes = { %w[ote:replay] => "set VIEW=id", %w[ote:explain] => "set one of VIEW=id",
                 %w[ote:explain VIEW=grades-6cf24570] => %(The nearest is "#{sheet}"),
                 %w[ote:explain TABLE=grade] => 'The nearest is "grades"',
                 %W[ote:replay VIEW=#{sheet} HANDLER=courses#index] => "comes from grades#index, and not" }

    mistakes.each do |arguments, message|
      expect(app.rake(*arguments)).to have_attributes(status: 2, stdout: "", stderr: /\Aote: .*#{message}.*\n\z/)
    end
  end

  it "refuses evidence from before a migration" do
    app = Gradebook.reviewable.edit("db/schema.rb", 't.integer "score"', "t.text :remark\n\\0")

    expect(app.rake("ote:explain", "VIEW=#{sheet}"))
      .to have_attributes(status: 2, stdout: "", stderr: /the tables have changed since the extraction/)
  end
end
