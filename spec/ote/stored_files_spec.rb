# frozen_string_literal: true

# Commit 2c9dd41 wrote these for the example. Users have such files, so they must never be written again.
RSpec.describe "The files of format 1 under db/" do
  stored = Dir["#{__dir__}/../fixtures/format_1/*"].to_h { ["db/#{File.basename(_1)}", File.read(_1)] }
  # The example had no handlers that write then.
  let(:app) do
    Gradebook.copy.write(stored).tap do |app|
      writing = /^  handler "\w+#(update|destroy)".*\n.*\n.*\n/
      %w[accounts courses].each { app.edit("spec/ote/#{_1}_spec.rb", writing, "") }
      action = /\n  def (update|destroy)\n.*?^  end\n/m
      %w[accounts announcements].each { app.edit("app/controllers/#{_1}_controller.rb", action, "") }
    end
  end

  def ids(text) = text.scan(/^-- View: (.+)$/).flatten

  it "open whole: the policy with its broad view, and the views that this retired" do
    File.delete(app.path("db/policy.broad.sql"))

    expect(app.rake("ote:prune")).to have_attributes(status: 0, stdout: include("Brought back 2 views"))
    expect(ids(app.read("db/policy.sql")))
      .to match_array ids(stored["db/policy.sql"]).grep_v(/announcements/) + ids(stored["db/policy.retired.sql"])
  end

  it "keep their broad view, their accepted finding and their verdicts through an extraction" do
    expect(app.rake("ote:extract")).to have_attributes(
      status: 0, stderr: "",
      stdout: include("1 of them broad, and 2 retired", "No findings, and 1 accepted.")
                .and(satisfy { !_1.include?("The code has changed") })
    )
    app.rake("ote:report")
    expect(app.read("tmp/ote/report.html")).to include("No exams yet.", "It decides whether a query is made.")
    expect(stored.keys.grep(/broad|json/)).to all(satisfy { app.read(_1) == stored[_1] })
  end
end
