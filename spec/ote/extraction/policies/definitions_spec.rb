# frozen_string_literal: true

RSpec.describe "A long access check that many queries share", :many_runs do
  before(:context) do
    ways = ["me.admin && published", *(3..6).map { "me.karma == #{_1} && score == #{_1 + 1}" }]
    @pages = Pages.new(**Requests.models("Post" => "def visible_to?(me) = #{ways.join(" || ")}"),
                       "config/ote.rb" => "Ote.configure { |c| c.tree_runs = 1; c.confirmations = 60 }")
    @pages.add(<<~RUBY, name: "posts")
      return head(:forbidden) unless post.visible_to?(me)

      (1..5).each { Comment.where(post_id: post.id, user_id: -_1).load }
      Note.where(kind: post.score).load
    RUBY
  end

  let(:app) { @pages.app }
  let(:name) { app.read("db/policy.sql")[/^CREATE VIEW (\w+)/, 1] }

  it "is stated once, under the name of its method" do
    policy = app.read("db/policy.sql")

    expect(name).to match(/\Acheck_in_visible_to_\h{4}\z/)
    expect(policy).to include("-- Format: 2", "-- Condition: a check with tests in Post#visible_to?",
                              "for which #{name} holds")
    expect([policy.scan("karma = 6").size, policy.scan("IN (SELECT post_id FROM #{name})").size]).to eq [1, 6]
  end

  it "passes verification, and lets the handler through enforcement" do
    expect(app.rake("ote:verify", "DATABASES=40")).to have_attributes(status: 0)
  end

  it "is found to be too narrow by verification, if a way is taken out of it" do
    app.write("narrow.sql" => app.read("db/policy.sql").sub("users.admin", "FALSE"))

    expect(app.rake("ote:verify", "DATABASES=100", "POLICY=narrow.sql")).to have_attributes(status: 1)
  end

  it "is shown with a view, beside its evidence" do
    expect(app.rake("ote:explain", "VIEW=#{Gradebook.ids(app).grep(/notes/).first}").stdout)
      .to include("CREATE VIEW #{name}(post_id) AS", "of posts produced it", "app/models/post.rb:2")
  end
end
