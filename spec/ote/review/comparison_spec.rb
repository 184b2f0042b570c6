# frozen_string_literal: true

RSpec.describe "rake ote:compare and ote:export" do
  let(:policy) { Gradebook.read("db/policy.sql") }

  it "gives a verdict on each view of both policies, with two databases for one that is not allowed" do
    other = "\uFEFFselect * from ROLES where user_id = :myuserid;\r\nselect * from grades -- all of them\r\n"
    app = Gradebook.reviewable.tap { File.binwrite(_1.path("other.sql"), other.encode("UTF-16LE")) }
    outcome = app.rake("ote:compare", "POLICY=other.sql")
    ours, theirs = outcome.stdout.split("Views of other.sql under db/policy.sql:")

    expect(outcome).to have_attributes(status: 1, stderr: "")
    expect(ours.scan(/^  \S+: (?:not )?allowed/).size).to eq policy.scan("-- View:").size
    expect(ours).to include("grades-6cf24575: allowed (db/policy.sql:", "users-30bfa814: not allowed")
    expect(theirs).to match(/roles-\h+: allowed \(other.sql:1\).*grades-\h+: not allowed \(other.sql:2\)/m)
      .and match(/The first database:\n.*grades\(id: \d+, .*The second is the same, except:\n +grades\(id: \d+\)/m)
      .and end_with("other.sql: 1 allowed, 1 not allowed, 0 unknown.\n")
  end

  it "exports a Blockaid folder that compares as equal" do
    app = Gradebook.reviewable

    expect(app.rake("ote:export", "FORMAT=blockaid")).to have_attributes(status: 0, stderr: "")
    expect(Dir.children(app.path("tmp/ote/blockaid")))
      .to match_array %w[policies.sql const-decls.txt pk.txt fk.txt deps.sql]
    expect(app.read("tmp/ote/blockaid/fk.txt")).to include("grades.course_id:courses.id;\n")
    outcome = app.rake("ote:compare", "POLICY=tmp/ote/blockaid", "FORMAT=json")
    verdicts = JSON.parse(outcome.stdout).values_at("ours", "theirs").flatten.map { |view| view["verdict"] }
    expect(outcome).to have_attributes(status: 0, stderr: "")
    expect(verdicts).to eq ["allowed"] * 2 * policy.scan("-- View:").size
  end

  it "answers a mistake with one line and exit code 2" do
    app = Gradebook.reviewable.write("bad.sql" => "SELECT id,\n  scor FROM grades")
    mistakes = { %w[ote:compare POLICY=bad.sql] => "bad.sql:2:3: there is no column `scor`; the nearest is `score`.",
                 %w[ote:compare POLICY=none.sql] => "cannot read none.sql: No such file or directory.",
                 %w[ote:export FORMAT=csv] => 'FORMAT must be blockaid, not "csv".' }

    mistakes.each do |arguments, message|
      expect(app.rake(*arguments)).to have_attributes(status: 2, stdout: "", stderr: "ote: #{message}\n")
    end
  end
end
