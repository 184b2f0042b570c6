# frozen_string_literal: true

RSpec.describe "The gradebook example" do
  it "gives its committed policy, with the paper's two views for the grade sheet" do
    root = File.expand_path("../../examples/gradebook", __dir__)
    files = Dir["{app,config,db,spec}/**/*.*", base: root].to_h { |name| [name, File.read(File.join(root, name))] }
    app = TestApp.new(**files.except("db/policy.sql"))

    expect(app.rake("ote:extract")).to have_attributes(status: 0, stderr: "")
    expect(app.summary.values).to all(include("status" => "exhaustive", "warnings" => []))
    expect(app.summary["grades#index"]).to include("views" => 2)
    expect(app.read("db/policy.sql")).to eq files["db/policy.sql"]
  end
end
