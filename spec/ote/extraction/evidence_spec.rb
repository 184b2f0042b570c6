# frozen_string_literal: true

require "zlib"

RSpec.describe "Evidence" do
  let(:app) { Gradebook.extracted }

  def evidence
    Dir[app.path("tmp/ote/evidence/*.gz")].map { |path| JSON.parse(Zlib.gunzip(File.binread(path))).fetch("evidence") }
  end

  it "has a confirmed run for each view of the merged policy and of each handler's own, and for no other" do
    policies = ["db/policy.sql", *app.summary.values.map { |handler| handler["policy"] }]
    views = evidence.flat_map { |handler| handler["views"] }

    expect(views.map { |view| view["id"] }.uniq).to match_array(policies.flat_map { Gradebook.ids(app, _1) }.uniq)
    expect(views.map { |view| view["witness"] }).to all(include("issued" => /\ASELECT/, "unmet" => []))
  end

  it "takes each alternative of a query from a run in which it held" do
    handler = evidence.find { |stored| stored["handler"] == "announcements#index" }
    witnesses = handler["views"].select { |view| view["id"].start_with?("announcements") }.map { _1["witness"] }
    seen = witnesses.to_h do |witness|
      input = handler.dig("runs", witness["run"].to_s, "input")
      role = input.dig("tables", "roles").find do |_, user, course|
        [user, course] == [input.dig("session", "MyUserId"), input.dig("request", "course_id")]
      end
      [witness["conditions"].last["text"], role.last["boolean"]]
    end

    expect(seen).to eq("roles.is_instructor" => true, "NOT roles.is_instructor" => false)
  end
end
