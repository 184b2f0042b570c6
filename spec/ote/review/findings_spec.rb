# frozen_string_literal: true

RSpec.describe "Findings" do
  def titles(outcome) = outcome.stdout.scan(/^\d+\. (\[\w+\] .*)$/).flatten

  describe "of the example" do
    let(:controller) { "app/controllers/results_controller.rb" }
    let(:fingerprint) { Gradebook.outcome.stdout[/Fingerprint: (\S+)/, 1] }

    it "name the check that is silently disabled, which way it goes, and why" do
      outcome = Gradebook.reviewable.rake("ote:findings")

      expect(titles(outcome))
        .to eq ["[high] `if @course.exam?` in show always tests false, so `return head :forbidden` never runs. " \
                "A model defines its own `exam?`, which does not read the column exam."]
      expect(outcome).to have_attributes(
        status: 1, stdout: include("Tested at #{controller}:6: return head", "Defined at app/models/course.rb:")
      )
    end

    it "no longer name it once it is mended" do
      app = Gradebook.copy.edit("app/models/course.rb", /^ +def exam\?.*\n/, "")

      expect(app.rake("ote:extract", "HANDLER=results#show").stdout).to include("1 finding (1 low).")
      expect(titles(app.rake("ote:findings")))
        .to eq ["[low] Rows of courses are fetched before the check that guards them, which reads them: " \
                "`NOT courses.exam`."]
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

    it "come in SARIF, where an accepted one is suppressed" do
      app = Gradebook.reviewable
      sarif = -> { JSON.parse(app.rake("ote:findings", "FORMAT=sarif").checked([0, 1]).stdout).dig("runs", 0) }
      place = { "artifactLocation" => { "uri" => controller }, "region" => { "startLine" => 6 } }

      expect(sarif.call).to include(
        "tool" => { "driver" => include("rules" => include(include("id" => "constant-condition"))) },
        "results" => [include("ruleId" => "constant-condition", "level" => "error",
                              "locations" => [include("physicalLocation" => place)],
                              "partialFingerprints" => include("finding/v1" => fingerprint))]
      )
      app.rake("ote:accept", "FINDING=#{fingerprint}", "NOTE=Fine.")
      expect(sarif.call.dig("results", 0, "suppressions")).to eq [{ "kind" => "external", "justification" => "Fine." }]
      expect(app.rake("ote:findings", "FORMAT=markdown")).to have_attributes(status: 2, stderr: /text, json, sarif/)
    end
  end

  describe "of a forum" do
    schema = <<~RUBY
      create_table(:keys) { _1.integer :user_id; _1.string :token; _1.boolean :shared }
      create_table(:files) { _1.integer :team_id; _1.string :path }
      create_table(:orders) { _1.integer :user_id; _1.integer :price }
      create_table(:articles) { _1.string :text; _1.boolean :draft }
    RUBY
    models = { "Key" => "", "Order" => "", "Article" => "", "Upload" => "self.table_name = 'files'" }
    visitor = { request: "get path, params: { id: ote.param(:id, :integer) }", signed_in: false }
    mine = "return head(:forbidden) unless post.user_id == me.id\n"
    member = "return head(:forbidden) unless me.memberships.exists?"
    pages = {
      any_note: "me\nreturn render(json: Note.find(params[:id]).body)",
      any_delete: "me\nComment.find(params[:id]).delete",
      open_post: ["return render(json: [post.title, post.comments.map(&:body)])", visitor],
      shared_keys: "me\nreturn render(json: Key.where(shared: true))",
      promote: "me.update!(params.permit(:name, :admin))",
      hand_over: "me.notes.find(params[:id]).update_columns(params.permit(:user_id).to_h)",
      order: "Order.create!(params.permit(:price).merge(user_id: me.id))",
      any_team: "#{member}\nreturn render(json: Upload.find(params[:id]).path)",
      drafts: ["return render(json: Article.pluck(:text))", visitor],
      articles: ["return render(json: Article.where(draft: false).find(params[:id]).text)", visitor],
      authorised: "#{mine}return render(json: post.score)",
      published: ["return render(json: Post.where(published: true).find(params[:id]).state)", visitor],
      own_key: "return render(json: Key.find_by!(user_id: me.id).token)",
      rename: "me.update!(params.permit(:name))",
      by_admin: "return head(:forbidden) unless me.admin\nUser.find(params[:id]).update!(params.permit(:admin))",
      counted: "me\npost.touch(:posted_at) if post.user_id == my_id",
      idle: "return if [].any?\nme"
    }

    before(:context) do
      @pages = Pages.new(more_schema: schema, **Requests.models(models))
      pages.each { |name, (code, options)| @pages.add(code, name: name.to_s, **options.to_h) }
      @findings = JSON.parse(@pages.app.rake("ote:findings", "FORMAT=json").checked([1]).stdout).fetch("findings")
    end

    def high = @findings.select { _1["severity"] == "high" }
    def of(handler) = high.find { _1["handlers"] == [handler] }

    it "are high once for each fault, and for no sound handler", :many_runs do
      expect(high.to_h { [_1["handlers"].join(" "), _1["title"]] }).to eq(
        "shared_keys" => "Any signed-in user can see the secret keys.token.",
        "promote" => "The owner can set users.admin to anything, when changing a row.",
        "hand_over" => "The owner can set notes.user_id to anything, when changing a row.",
        "order" => "Any signed-in user can set orders.price to anything, when creating a row.",
        "open_post" => "A visitor can see comments.body and posts.title of any user, by choosing id.",
        "any_note" => "Any signed-in user can see notes.body of other users, by choosing id.",
        "any_delete" => "Any signed-in user can delete comments of other users, by choosing id.",
        "any_team" => "Any user with a membership can see files.path of every team, and not only of their own.",
        "drafts" => "A visitor can see articles.text through drafts, without `NOT articles.draft`, " \
                    "which articles asks for."
      )
      expect(high.size).to eq 9
    end

    it "are at most low for a fetch that is never shown, and none for a condition that checks no access" do
      sound = @findings.select { (_1["handlers"] - %w[authorised published own_key rename by_admin idle]).empty? }

      expect(sound.map { _1["severity"] }).to all(eq("low"))
      expect(@findings.map { _1["rule"] }).not_to include("constant-condition")
    end

    it "give the application's line, and a request by a user who has nothing to do with the row" do
      finding = of("any_note")
      user = finding["request"][%r{\AGET /any_note\?id=\d+.*, as user (\d+) \(answered 200\)\z}, 1]
      explained = @pages.app.rake("ote:explain", "VIEW=#{finding["views"].first}").checked.stdout

      expect(finding["places"]).to match [include("path" => "app/controllers/any_note_controller.rb", "line" => 4)]
      expect(explained).to include(":MyUserId = #{user}", "- id: #{user},")
      expect(explained).to match(/user_id: \d+/).and(satisfy { !_1.include?("user_id: #{user}") })
    end

    it "close an extraction, all but the low ones" do
      expect(titles(@pages.outcome).map { _1[/\w+/] }).to start_with(["high"] * 9).and(satisfy { !_1.include?("low") })
    end
  end

  it "do not let the acceptance of a fetch hide that the rows are now shown" do
    pages = Pages.new
    pages.add("return head(:forbidden) unless post.user_id == me.id\nreturn render(json: post.title)", name: "posts")
    app = pages.app
    fetch = app.rake("ote:findings").stdout[/Fingerprint: (whole-table-\h+)/, 1]
    app.rake("ote:accept", "FINDING=#{fetch}", "NOTE=It is authorised.").checked
    app.edit("app/controllers/posts_controller.rb", /^return head.*/, "post && me").rake("ote:extract")

    expect(titles(app.rake("ote:findings"))).to match [/\A\[high\] Any signed-in user can see posts.title/, /\A\[acc/]
  end

  it "put what a gem's callback does at the action, and not in the spec" do
    pages = Pages.new("vendor/bundle/loader.rb" => "LOADER = -> { @post = Post.find(params[:id]) }")
    pages.add("return render(json: @post.title)\nend\nload Rails.root.join('vendor/bundle/loader.rb').to_s\n" \
              "before_action(&LOADER)\ndef other", name: "posts")

    expect(pages.app.rake("ote:findings").stdout).to include("Found at app/controllers/posts_controller.rb:2: def show")
  end
end
