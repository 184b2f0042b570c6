# frozen_string_literal: true

RSpec.describe "The shown policy" do
  mine = ->(columns) { "SELECT #{columns} FROM users WHERE id = :MyUserId" }
  my_posts = ->(columns) { "SELECT #{columns} FROM posts WHERE user_id = :MyUserId" }
  guard = "return head(:forbidden) unless post.user_id == my_id"

  context "with the prefix tree" do
    own = pages

    shows "#{guard}\nreturn render(json: { title: post.title })", my_posts["id, title"]
    shows "return render(json: post)", "SELECT * FROM posts"
    shows "Team.find(params[:q])", "SELECT id FROM teams"
    shows "Team.find(params[:q]) unless params[:q] == 'mine'", "SELECT id FROM teams"
    shows "me.teams.find(params[:q])", "SELECT team_id FROM memberships WHERE user_id = :MyUserId"

    shows "return render(json: Post.where('published AND title LIKE :q OR state LIKE :q', q: params[:q]).ids)",
          "SELECT id, title, state, published FROM posts"
    shows "return render(plain: post.inspect)", "SELECT * FROM posts"

    # What other rows have a say in.
    shows "return head(:forbidden) if post.comments.map(&:user_id).uniq.size > 1", "SELECT id FROM posts",
          "SELECT id, post_id, user_id FROM comments"
    shows "return head(:forbidden) if me.notes.detect { _1.kind == 2 }", "SELECT 1 FROM users WHERE id = :MyUserId",
          "SELECT 1 FROM notes WHERE user_id = :MyUserId AND kind = 2",
          at_most: [mine["id"], "SELECT id, kind = 2 FROM notes WHERE user_id = :MyUserId"]
    shows "#{guard}\nreturn render(json: post.comments.count)", my_posts["id"],
          "SELECT comments.id, post_id FROM comments, posts WHERE posts.id = post_id AND posts.user_id = :MyUserId"

    # Transformations.
    shows "return render(plain: Digest::MD5.hexdigest(me.name))", mine["name"]
    shows "return render(plain: me.name.first)", mine["name"]
    shows "return render(plain: [Marshal.dump(me.name)].pack('m0'))", mine["name"]
    shows "return render(plain: Post.where(user_id: my_id).pluck(:score).sum.to_s)", my_posts["id, score"]
    shows "return render(plain: Comment.where(post_id: params[:id]).count.to_s)", "SELECT id, post_id FROM comments"
    shows "return render(plain: Comment.exists?(post_id: params[:id]).to_s)", "SELECT post_id FROM comments"
    shows 'return render(plain: me.karma > 2 ? "star" : "")', mine["karma > 2"]

    # Ways out.
    shows 'return redirect_to("/", notice: me.name)', mine["name"]
    shows 'return redirect_to("/?" + me.name.to_query(:name))', mine["name"]
    shows 'cookies[:name] = me.name; response.set_header("X-Karma", (me.karma * 2).to_s)', mine["name, karma"]
    shows "return send_data(Post.where(user_id: my_id).map(&:title).join)", my_posts["id, title"]
    shows "return self.response_body = Enumerator.new { |out| out << me.name.reverse }", mine["name"]

    shows <<~RUBY, mine["seen_at"], as: "a builder that takes every method's name for a key"
      json = Class.new(BasicObject) { def method_missing(_key, value) = value }.new
      return render(plain: json.seen_at(me.seen_at&.utc).to_s)
    RUBY

    # Refusals.
    shows "page = render_to_string(plain: post.title)\n#{guard}\nreturn render(plain: page)", my_posts["id, title"]
    shows "return render(plain: post.state, status: :forbidden) unless post.published",
          "SELECT id, state FROM posts WHERE NOT published", "SELECT id FROM posts WHERE published"

    shows 'return render(plain: [SecureRandom.hex, me.name, Process.clock_gettime(Process::CLOCK_MONOTONIC)] * " ")',
          mine["name"] do |result|
      expect(result.policy).not_to include("Approximation")
    end

    own.add(<<~RUBY, name: "cookie")
      cookies.signed.permanent[:a] = "b"
      File.write("expiries", " " + cookies.instance_variable_get(:@set_cookies)["a"][:expires].year.to_s, mode: "a")
    RUBY

    it "stops the clock for a cookie's expiry too" do
      expect(own.app.read("expiries").split.uniq).to eq ["2050"]
    end

    it "is accepted by ote:verify" do
      expect(own.app.rake("ote:verify", "DATABASES=30", "ENFORCE=0"))
        .to have_attributes(status: 0, stdout: include("db/policy.shown.sql has no miss."))
    end
  end

  context "with the flow graph" do
    sampled

    shows "#{guard}\nme.admin ? me.notes.load : nil\nreturn render(plain: post.title)",
          "SELECT posts.id, title FROM posts, users WHERE user_id = :MyUserId AND users.id = user_id",
          at_most: [my_posts["id, title"], mine["admin"], "SELECT id FROM notes WHERE user_id = :MyUserId"]
    shows "return head(:forbidden) unless me.admin\nreturn render(plain: Digest::MD5.hexdigest(post.state))",
          "SELECT posts.id, state FROM posts, users WHERE users.id = :MyUserId AND admin",
          at_most: ["SELECT posts.id, state FROM posts, users WHERE users.id = :MyUserId AND admin", mine["admin"]]
  end

  context "with secrets" do
    models = Requests.models("Order" => "has_secure_token :key")
    own = pages(more_schema: <<~SCHEMA, **models, "config/ote.rb" => <<~RUBY)
      create_table(:orders) { |t| %i[key api_key code promo_token label].each { t.string _1, null: false } }
    SCHEMA
      Ote.configure { |config| config.secret Order, :code; config.not_secret Order, :promo_token }
    RUBY
    %w[key api_key code promo_token].each do |column|
      own.add("return head(Order.exists?(#{column}: params[:q]) ? :ok : :not_found)", name: column.delete("_"))
    end
    own.add("ActiveSupport::SecurityUtils.secure_compare(params[:q], post.state) or return head(:forbidden)",
            name: "compared")

    { "key" => "Key", "api_key" => "ApiKey", "code" => "Code" }.each do |column, name|
      it "keeps the test against #{column}" do
        expect(own.app.views(column.delete("_"), "shown"))
          .to match [/ FROM orders WHERE "?#{column}"? = :Presented#{name}\z/]
        expect(own[column.delete("_"), "shown"].policy).to include("Whoever presents")
      end
    end

    it "keeps what goes through secure_compare" do
      expect(own.app.views("compared", "shown")).to eq ["SELECT id FROM posts WHERE state = :PresentedState"]
    end

    own.add(<<~RUBY, name: "basic", request: "get path")
      return head(:forbidden) unless authenticate_with_http_basic { |name, word| name == "api" && word == "hunter22" }
      return render(json: Note.pluck(:body))
    RUBY

    it "keeps a plain test of an HTTP password, without the password" do
      expect(own.app.views("basic", "shown")).to eq ["SELECT id, body FROM notes WHERE :PresentedSecret"]
    end

    it "lets the user choose a column that is said to be no secret" do
      expect(own.app.views("promotoken", "shown")).to eq ["SELECT promo_token FROM orders"]
    end

    it "leaves them out of the read policy" do
      expect(own.app.read("db/policy.sql")).not_to include("Presented")
    end
  end
end
