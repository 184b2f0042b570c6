# frozen_string_literal: true

RSpec.describe "The gradebook example" do
  it "gives its committed policy, with the paper's two views for the grade sheet" do
    app = Gradebook.extracted

    expect(Gradebook.outcome).to have_attributes(status: 0, stderr: "")
    expect(app.summary.values).to all(include("status" => "exhaustive", "warnings" => []))
    expect(app.summary["grades#index"]).to include("views" => 2)
    Ote::Effect::ALL.map(&:path).each { expect(app.read(_1)).to eq Gradebook.read(_1) }
  end
end
