# frozen_string_literal: true

RSpec.describe "the flow graph against the prefix tree", :many_runs do
  before(:context) { @equivalence = Equivalence.new([*1..8, 1162, 1214], confirmations: 100, jobs: 2) }

  %w[stock patched].each do |tracer|
    it "gives equivalent policies for random handlers, with the #{tracer} tracer" do
      verdicts = @equivalence.verdicts(tracer == "patched" ? PatchedBuild.variables : {})
      reports = verdicts.select(&:difference).map { |verdict| "#{verdict.handler.source}#{verdict.difference}" }

      expect(reports).to be_empty, reports.join("\n\n")
    end
  end

  it "gives them too where every graph counts as large" do
    verdicts = Equivalence.new([*1..6], confirmations: 500, jobs: 2, large: true).verdicts

    expect(verdicts.filter_map(&:difference)).to be_empty
  end

  describe "the judge" do
    def difference(one, other) = PolicyJudge.new(one:, other:).difference(databases: Equivalence::DATABASES)

    it "accepts the same information in other views" do
      expect(difference(["SELECT * FROM posts WHERE published OR pinned"],
                        ["SELECT * FROM posts WHERE published", "SELECT * FROM posts WHERE pinned"])).to be_nil
    end

    it "notices one hidden column" do
      expect(difference(["SELECT * FROM notes"], ["SELECT id, user_id, kind FROM notes"]))
        .to start_with('only one reveals ["UPDATE notes SET body')
    end

    it "notices null taken for false, behind five other conditions" do
      common = ["SELECT * FROM users", "SELECT * FROM posts"]
      view = "SELECT notes.* FROM notes, users, posts WHERE users.id = :MyUserId AND admin AND karma > 1 " \
             "AND kind = 2 AND published AND notes.user_id = posts.user_id AND"

      expect(difference([*common, "#{view} NOT pinned"], [*common, "#{view} pinned IS NOT 1"]))
        .to start_with("only other reveals")
    end
  end
end
