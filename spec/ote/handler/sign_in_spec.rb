# frozen_string_literal: true

RSpec.describe "Signing in by a cookie" do
  # Signing in looks up any user.
  def views(session)
    ["SELECT * FROM users", "SELECT * FROM sessions WHERE #{session}", "SELECT * FROM posts WHERE user_id = :MyUserId",
     "SELECT tags.* FROM users, tags WHERE users.id = :MyUserId"]
  end

  # The statuses of Ann's pages when she is signed in, when her session has ended, and for a visitor; then the verdict
  # on a page that reads Bob's post.
  requests = <<~'RUBY'
    require "./config/environment"
    ActiveRecord::Migration.suppress_messages { load "db/schema.rb" }
    ann, bob = Array.new(2) { User.create!.tap { _1.posts.create! } }
    browser, visitor = Array.new(2) { ActionDispatch::Integration::Session.new(Rails.application) }
    browser.post("/session", params: { user_id: ann.id })
    Ote.enforce_in_specs
    pages = ["/posts", "/posts/#{ann.posts.first.id}", "/tags", "/session/new"]
    seen = [pages.map { browser.get(_1) }, pages.map { visitor.get(_1) }]
    PostsController.define_method(:show) { render json: Post.find(params[:id]) }
    ActiveSupport::Notifications.subscribe("violation.ote") { |*, event| seen << event[:violation].verdict }
    browser.get("/posts/#{bob.posts.first.id}") rescue nil
    Session.delete_all
    puts [*seen, browser.get("/posts")].to_json
  RUBY

  { {} => "id = :MySessionId",
    { cookie: "cookies.encrypted[:key]", column: "token" } => "token = :MySessionToken",
    { cookie: "cookies[:key]", column: "token" } => "token = :MySessionToken" }.each do |options, session|
    it "goes from the generator to a policy that is enforced, with #{options.fetch(:cookie, "Rails' own cookie")}" do
      app = CookieApp.build(**options)
      app.rails("generate", "ote:install").checked

      expect(app.rake("ote:extract").checked.stdout).not_to include("sign-in", "crashed")
      expect(app.views).to match_array views(session)
      expect(app.views("posts#index")).to include(PageExamples::ME)
      expect(app.views("posts#index (visitor)")).to be_empty
      app.rake("ote:verify", "DATABASES=20").checked
      expect(JSON.parse(app.ruby(requests, env: { "RAILS_ENV" => "test" }).checked.stdout))
        .to eq [[200, 200, 200, 200], [302, 302, 302, 200], "denied", 302]
    end
  end

  it "keeps the term of a value in each kind of cookie, and in one that the application sets" do
    app = CookieApp.build(cookie: "cookies.signed[:key]", column: "token", handlers: <<~RUBY)
      before { ote.leave_out("cookie a") }
      handler("plain") { ote.cookies(a: ote.user_id); get "/posts" }
      handler("signed") { ote.signed_cookies(b: [ote.user_id, "x"]); get "/posts" }
      handler("encrypted") { ote.encrypted_cookies(c: ote.user_id); get "/posts" }
      handler("deleted") { ote.signed_cookies(b: [ote.user_id]); get "/posts?forget=1"; get "/posts" }
      handler("new session") { post "/session", params: { user_id: ote.user_id }; get "/tags" }
    RUBY
    app.write("app/controllers/posts_controller.rb" => <<~RUBY)
      class PostsController < ActionController::Base
        def index
          return cookies.delete(:b) && head(:ok) if params[:forget]

          id = cookies[:a] || cookies.signed[:b]&.first || cookies.encrypted[:c]
          render json: id && Post.where(user_id: id.to_i + 1)
        end
      end
    RUBY
    app.rake("ote:extract").checked

    expect(%w[plain signed encrypted].map { app.views(_1) })
      .to all(eq ["SELECT * FROM posts WHERE user_id = :MyUserId + 1"])
    expect(app.views("deleted")).to be_empty
    expect(app.views("new session")).to contain_exactly(PageExamples::ME, /\ASELECT tags\.\*.*:MyUserId/)
  end

  it "is a mistake if no signed-in handler gets past sign-in, although a public page answers" do
    app = CookieApp.build
    app.rails("generate", "ote:install").checked
    app.edit("config/ote.rb", ":session_id", ":another")

    expect(app.rake("ote:extract")).to have_attributes(
      status: 2, stderr: %r{no signed-in handler gets past sign-in.*\(/session/new\).*config.session_cookie}
    )
    expect(app.exist?("db/policy.sql")).to be false
  end

  it "says what is wrong with the setting" do
    app = CookieApp.build(handlers: 'handler("posts") { ote.sign_in; get "/posts" }')
    expect(app.rake("ote:extract")).to have_attributes(status: 3, stdout: /ote.sign_in needs.*config.session_cookie/)

    { "Session, column: :key" => "Session has no column key", "Tag" => "Tag has no `belongs_to :user`",
      "'Session'" => 'give a model, not "Session"',
      "Session, jar: :secret" => "jar is one of" }.each do |given, problem|
      app.write("config/ote.rb" => "Ote.configure { _1.session_cookie :key, #{given} }")
      expect(app.rake("ote:doctor")).to have_attributes(status: 2, stderr: include("config/ote.rb:1", problem))
    end
  end
end
