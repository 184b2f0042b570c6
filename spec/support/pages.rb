# frozen_string_literal: true

require_relative "policy_judge"

# Actions over the forum, extracted together when the first result is asked for.
#
# An action may use `my_id`, `me`, `post` (by `params[:id]`), `params[:q]`, and `secret`, which reads every note.
class Pages
  REQUEST = "get path, params: { id: ote.param(:id, :integer), q: ote.param(:q) }"
  CONTROLLER = <<~RUBY
    class ApplicationController < ActionController::Base
      skip_forgery_protection
      rescue_from(ActiveRecord::RecordNotFound) { head :not_found }

      private

      def my_id = session[:user_id]
      def me = @me ||= User.find(my_id)
      def post = @post ||= Post.find(params[:id])
      def secret = Note.all.load
      def sql = ActiveRecord::Base.connection
    end
  RUBY

  Result = Struct.new(:status, :runs, :warnings, :views, :policy, keyword_init: true) do
    def to_s = [status, *warnings, policy].join("\n")
  end

  # `files` are as for Forum.application.
  def initialize(**files)
    @files = files
    @actions = {}
  end

  # Returns the handler's name. The first line of `code` is line 3 of app/controllers/<name>_controller.rb.
  def add(code, request: REQUEST, name: "page#{@actions.size}", signed_in: true)
    @actions[name] = [code, [*("ote.session(user_id: ote.user_id)" if signed_in), request].join("\n")]
    name
  end

  # `key` is that of one of the handler's policies in the summary.
  def [](name, key = "policy")
    entry = app.summary.fetch(name)
    policy = entry[key] ? app.read(entry[key]) : ""
    Result.new(**entry.slice("status", "runs", "warnings"), policy:, views: PolicyJudge.views(policy))
  end

  def outcome = app && @outcome

  def app
    @app ||= Forum.application(routes:, handlers:, **controllers, **@files).tap do |app|
      @outcome = app.rake("ote:extract", "JOBS=1").checked([0, 3])
    end
  end

  private

  def routes = @actions.keys.map { |name| "match '#{name}(/:slug)', to: '#{name}#show', via: :all" }.join("\n")

  def handlers
    @actions.map do |name, (_, request)|
      "handler('#{name}') do\npath = '/#{name}'\n#{request}\nend\n"
    end.join
  end

  def controllers
    actions = Requests.controllers(@actions.transform_values { |code, _| "def show\n#{code}\nhead :ok\nend" })
    actions.merge("app/controllers/application_controller.rb" => CONTROLLER)
  end
end
