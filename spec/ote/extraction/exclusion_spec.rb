# frozen_string_literal: true

RSpec.describe "config.exclude" do
  let(:app) do
    TestApp.new(schema: "create_table(:notes) { |t| t.integer :user_id }", **Requests.models("Note" => ""),
                **Requests.of({ own: "Note.where(user_id: my_id).load",
                                odd: "Note.find_by_sql('SELECT * FROM notes NATURAL JOIN notes AS others')" }))
  end

  def exclude(arguments) = app.write("config/ote.rb" => "Ote.configure { |config| config.exclude #{arguments} }")

  it "lets a policy be written without a partial handler, and says so wherever the policy is read" do
    expect(app.rake("ote:extract").status).to eq 3
    exclude('"odd", because: "an <old> report;\nDROP it"')
    line = "odd: an <old> report; DROP it"

    expect(app.rake("ote:extract")).to have_attributes(status: 0, stdout: include(line))
    expect(app.views).to eq ["SELECT * FROM notes WHERE user_id = :MyUserId"]
    expect(JSON.parse(app.read("tmp/ote/summary.json"))["excluded"]).to match [include("name" => "odd")]
    expect(app.rake("ote:check")).to have_attributes(status: 0, stdout: include(line))
    expect(%w[ote:prune ote:report].map { app.rake(_1).status }).to eq [0, 0]
    expect(app.read("db/policy.sql")).to include("\n-- Excluded: #{line}\n")
    expect(app.read("tmp/ote/report.html")).to include("does not cover odd: an &lt;old&gt; report")
    expect(app.rake("ote:extract", "HANDLER=odd")).to have_attributes(status: 3, stdout: /odd +partial/)
  end

  it "needs a reason, and a handler of that name" do
    expect(exclude('"odd"').rake("ote:extract")).to have_attributes(status: 2, stderr: %r{config/ote.rb:1: say why})
    expect(exclude('"od", because: "x"').rake("ote:extract"))
      .to have_attributes(status: 2, stderr: %r{config/ote.rb:1: no handler is called "od".*odd})
  end
end
