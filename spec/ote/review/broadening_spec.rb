# frozen_string_literal: true

RSpec.describe "Broadening" do
  let(:policy) { Gradebook.read("db/policy.sql") }
  let(:broad) do
    "-- Members see every announcement.\nselect a.* from announcements a join roles r " \
      "on r.course_id = a.course_id where r.user_id = :MyUserId"
  end
  let(:app) { Gradebook.reviewable.write("db/policy.broad.sql" => broad) }

  it "retires views without exploring, and brings them back when the broad view goes" do
    FileUtils.rm_r(app.path("tmp/ote"))
    expect(app.rake("ote:prune")).to have_attributes(status: 0, stderr: "", stdout: include(
      "Retired 2 of 2 views of announcements:", "announcements-09511d1d, by db/policy.broad.sql:2: A user sees"
    ))
    expect(app.read("db/policy.sql").scan(/^-- View: announcements.*\n.*\n(.*)\n(.*)/))
      .to eq [["-- Broad: written in db/policy.broad.sql", "-- Handlers: announcements#destroy, announcements#index"]]
    expect(Dir[app.path("tmp/ote/**/*")].select { File.file?(_1) }).to eq [app.path("tmp/ote/lock")]

    File.delete(app.path("db/policy.broad.sql"))
    expect(app.rake("ote:prune")).to have_attributes(status: 0, stdout: include(
      "Brought back 2 views:", "retires at least 2 views.\n-- It is announcements-09511d1d without: roles.is_instructor"
    ))
    expect([app.read("db/policy.sql"), app.exist?("db/policy.retired.sql")]).to eq [policy, false]
  end

  it "gives the same files in an extraction, and does not prune once the retired views are lost" do
    texts = %w[ote:extract ote:prune].map do |task|
      expect(app.rake(task)).to have_attributes(status: 0, stdout: /1 of them broad, and 2 retired/)
      [app.read("db/policy.sql"), app.read("db/policy.retired.sql")]
    end
    expect(texts.first).to eq texts.last

    File.delete(app.path("db/policy.retired.sql"))
    expect(app.rake("ote:prune")).to have_attributes(status: 2, stderr: /counts 2 retired views, but .* has 0/)
    expect(app.read("db/policy.sql")).to eq texts.first.first
  end

  it "stops an extraction at a mistake in a broad view, before any handler runs" do
    app.write("db/policy.broad.sql" => "\nSELECT * FROM grade;")

    expect(app.rake("ote:extract")).to have_attributes(
      status: 2, stdout: "",
      stderr: "ote: db/policy.broad.sql:2:15: there is no table `grade`; the nearest is `grades`.\n"
    )
  end
end
