# frozen_string_literal: true

RSpec.describe "Findings" do
  def titles(outcome) = outcome.stdout.scan(/^\d+\. (\[\w+\] .*)$/).flatten

  describe "of the example" do
    let(:controller) { "app/controllers/results_controller.rb" }
    let(:fingerprint) { Gradebook.outcome.stdout[/Fingerprint: (\S+)/, 1] }

    it "name the check that is silently disabled" do
      outcome = Gradebook.reviewable.rake("ote:findings")

      expect(titles(outcome)).to eq ["[high] `if @course.exam?` in show goes the same way on every input, " \
                                     "though it seems to test the column exam."]
      expect(outcome).to have_attributes(status: 1, stdout: include("Tested at #{controller}:6: return head"))
    end

    it "no longer name it once it is mended" do
      app = Gradebook.copy.edit("app/models/course.rb", /^ +def exam\?.*\n/, "")

      expect(titles(app.rake("ote:extract", "HANDLER=results#show")))
        .to eq ["[low] Rows of courses are fetched before the check that guards them, which reads them: " \
                "NOT courses.exam."]
      expect(app.read(app.summary.dig("results#show", "policy"))).to include("NOT courses.exam")
    end

    it "stay accepted when their lines move" do
      app = Gradebook.reviewable.edit(controller, /\A/, "# One more line.\n")

      expect(app.rake("ote:accept", "FINDING=#{fingerprint}", "NOTE=No exams yet.").status).to eq 0
      expect(app.rake("ote:extract", "HANDLER=results#show").stdout).to include("No findings, and 1 accepted.")
      expect(app.rake("ote:findings"))
        .to have_attributes(status: 0, stdout: include("#{controller}:7", "Note: No exams yet."))
    end

    it "are accepted only by their fingerprint, and with a note" do
      app = Gradebook.reviewable

      expect(app.rake("ote:accept", "FINDING=#{fingerprint}")).to have_attributes(status: 2, stderr: /and NOTE=/)
      expect(app.rake("ote:accept", "FINDING=x", "NOTE=y")).to have_attributes(status: 2, stderr: /#{fingerprint}/)
      expect(app.exist?("db/policy.accepted.json")).to be false
    end
  end

  it "come ranked at the end of an extraction, one for each fault and none for the sound handlers", :many_runs do
    pages = Pages.new(more_schema: <<~RUBY, "app/models/key.rb" => "class Key < ActiveRecord::Base; end")
      create_table(:keys) { _1.integer :user_id; _1.string :token; _1.boolean :shared }
      create_table(:jobs) { _1.string :name }
      create_table(:timers) { _1.integer :job_id; _1.boolean :due }
    RUBY
    { anypost: "post", allnotes: "secret", sharedkeys: "Key.where(shared: true).load",
      early: "Comment.where(hidden: true).load\nhead :forbidden and return unless me.admin\n" \
             "head :forbidden and return unless me.team_id",
      late: "head :forbidden and return unless me.admin\nTeam.find(params[:id])",
      alljobs: "sql.select_all('SELECT * FROM jobs')",
      duejobs: "sql.select_all('SELECT jobs.* FROM jobs JOIN timers ON job_id = jobs.id WHERE due')",
      idle: "return if [].any?\nme",
      mynotes: "me.notes.load", mynote: "me.notes.find(params[:id])", mykeys: "Key.where(user_id: my_id).load" }
      .each { |name, code| pages.add(code, name: name.to_s) }

    expect(pages.outcome.status).to eq 0
    expect(titles(pages.outcome)).to eq [
      "[high] Anyone can read every row of posts by choosing id.",
      "[high] allnotes reads notes on weaker conditions than mynote and mynotes: " \
      "it does not ask that notes.user_id = :MyUserId.",
      "[high] Rows of keys that are not the user's own are read with their token.",
      "[medium] Rows of comments are fetched before the check that guards them: users.admin.",
      "[low] `if [].any?` in show goes the same way on every input.",
      "[low] alljobs reads jobs on weaker conditions than duejobs: it does not ask that timers.due."
    ]
    expect(pages.outcome.stdout.scan(/^ +Handlers: (.*)/).flatten)
      .to eq %w[anypost allnotes sharedkeys early idle alljobs]
    expect(pages.outcome.stdout).to include("Fetched at app/controllers/early_controller.rb:3",
                                            *[4, 5].map { "Checked at app/controllers/early_controller.rb:#{_1}" })
  end
end
