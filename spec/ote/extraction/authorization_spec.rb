# frozen_string_literal: true

RSpec.describe "Authorisation libraries, principals and APIs" do
  me = PageExamples::ME
  visible = "SELECT * FROM posts WHERE user_id = :MyUserId OR published"
  for_admins = "SELECT posts.* FROM posts, users WHERE users.id = :MyUserId AND admin"
  for_users = "SELECT posts.* FROM posts, users WHERE users.id = :MyUserId"

  def extract(actions, base: "", parent: "ActionController::Base", sign_in: Requests::SIGN_IN, **files)
    base = "def current_user = @current_user ||= User.find(my_id)\n#{base}"
    Forum.application(**Requests.of(actions, base:, parent:, sign_in:), **files).tap do |app|
      expect(app.rake("ote:extract", "JOBS=1")).to have_attributes(status: 0, stderr: "")
      expect(app.summary.values.flat_map { _1["warnings"] }.grep(/crashed/)).to be_empty
    end
  end

  def expect_policy(extracted, *expected)
    expect(PolicyJudge.new(extracted:, expected:).difference(databases: 150)).to be_nil, extracted.join("\n")
  end

  own_comments = "SELECT comments.* FROM comments, posts, users WHERE users.id = :MyUserId AND post_id = posts.id " \
                 "AND (admin OR posts.user_id = :MyUserId OR published)"

  it "follows Pundit's policies and scopes", if: Gem.loaded_specs.key?("pundit") do
    actions = { index: "policy_scope(Post).load",
                show: "current_user; authorize(Post.find(params[:id])).comments.load" }
    base = "include defined?(Pundit::Authorization) ? Pundit::Authorization : Pundit
            rescue_from(Pundit::NotAuthorizedError) { head :forbidden }"
    app = extract(actions, base:, frameworks: %w[pundit], "app/policies/post_policy.rb" => <<~RUBY)
      PostPolicy = Struct.new(:user, :post) { def show? = user.admin? || post.user_id == user.id || post.published? }
      PostPolicy::Scope = Struct.new(:user, :posts) do
        def resolve = user.admin? ? posts.all : posts.where(user: user).or(posts.where(published: true))
      end
    RUBY
    expect_policy(app.views("index"), me, for_admins, "#{for_users} AND (posts.user_id = :MyUserId OR published)")
    expect_policy(app.views("show"), me, for_users, own_comments)
  end

  it "follows CanCanCan's abilities, and accessible_by" do
    actions = { index: "Post.accessible_by(current_ability).load",
                show: "current_user; authorize!(:read, Post.find(params[:id])).comments.load",
                joined: "Comment.accessible_by(current_ability).load" }
    base = "rescue_from(CanCan::AccessDenied) { head :forbidden }"
    app = extract(actions, base:, frameworks: %w[active_record cancancan], "app/models/ability.rb" => <<~RUBY)
      # Debian's CanCanCan is older than Rails 6.1 and Ruby 3, and needs these two methods.
      ActiveRecord::PredicateBuilder.define_method(:resolve_column_aliases) { |conditions| conditions }
      class Ability
        include CanCan::Ability
        def unauthorized_message(*) = nil
        def initialize(user)
          can :read, Post, published: true
          can :read, Post, user_id: user.id
          can :read, Comment, post: { user_id: user.id }
          can :read, Post if user.admin?
        end
      end
    RUBY
    expect_policy(app.views("index"), me, for_admins, "#{for_users} AND (posts.user_id = :MyUserId OR published)")
    expect_policy(app.views("show"), me, for_users, own_comments)
    expect_policy(app.views("joined"), me,
                  "SELECT comments.* FROM comments, posts WHERE post_id = posts.id AND posts.user_id = :MyUserId")
  end

  it "follows an API's token and its JSON" do
    actions = { index: "render json: Post.where(user: current_user).or(Post.where(published: true))",
                show: "render json: current_user.as_json(include: :notes)" }
    handlers = actions.keys.map { "handler('#{_1}') { get '/#{_1}', headers: { 'X-User' => ote.user_id.to_s } }" }
    api_only = "ActiveSupport.on_load(:before_configuration) { config.api_only = true }"
    app = extract(actions, parent: "ActionController::API", base: "def my_id = request.headers['X-User'].to_i",
                           handlers: handlers.join("\n"), "config/frameworks.rb" => api_only)
    expect_policy(app.views("index"), me, "#{for_users} AND (posts.user_id = :MyUserId OR published)")
    expect_policy(app.views("show"), me, "SELECT * FROM notes WHERE user_id = :MyUserId")
  end

  it "tells visitors, users and teams apart, and warns if two share a parameter" do
    actions = { visitor: "Post.where(published: true).load", user: "Post.where(user_id: my_id).load; Comment.all.load",
                team: "Post.where(team_id: session[:team_id]).load" }
    app = extract(actions, handlers: <<~RUBY)
      handler("visitor") { get "/visitor" }
      handler("user") { ote.session(user_id: ote.user(User).id); get "/user" }
      handler("team") { ote.session(team_id: ote.user(Team, as: :TeamId).id); get "/team" }
    RUBY
    expect_policy(app.views, me, visible,
                  "SELECT * FROM posts WHERE published", "SELECT * FROM teams WHERE id = :TeamId",
                  "SELECT * FROM posts WHERE user_id = :MyUserId", "SELECT * FROM posts WHERE team_id = :TeamId",
                  "SELECT comments.* FROM comments, users WHERE users.id = :MyUserId")
    expect(app.edit("spec/ote/handlers_spec.rb", ", as: :TeamId", "").rake("ote:extract").stdout)
      .to include(":MyUserId is an id in teams and users")
  end
end
