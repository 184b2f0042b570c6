# frozen_string_literal: true

# An application that signs in as Rails 8's own authentication does: a cookie names a row of `sessions`.
module CookieApp
  SCHEMA = <<~RUBY
    create_table(:users) { |t| t.string :name }
    create_table(:sessions) do |t|
      t.references :user, null: false, foreign_key: true
      t.string :token, null: false, index: { unique: true }
    end
    create_table(:posts) { |t| t.references :user, null: false, foreign_key: true; t.string :title }
    create_table(:tags) { |t| t.string :name }
  RUBY
  ROUTES = <<~RUBY
    resource :session, only: %i[new create]
    resources :posts, only: %i[index show]
    resources :tags, only: :index
  RUBY
  MODELS = { "User" => "has_many :posts; has_many :sessions", "Session" => "belongs_to :user; has_secure_token",
             "Post" => "belongs_to :user", "Tag" => "",
             "Current < ActiveSupport::CurrentAttributes" => "attribute :session; delegate :user, to: :session" }.freeze
  CONTROLLERS = {
    "posts" => "def index = render(json: Current.user.posts.where(title: params[:title]))
                def show = render(json: Current.user.posts.find(params[:id]))",
    "tags" => "def index = render(json: Tag.all)"
  }.freeze

  # The cookie is `cookie`, and holds the session's `column`.
  def self.build(cookie: "cookies.signed[:session_id]", column: "id", **files)
    sessions = "skip_before_action :require_authentication\ndef new = head(:ok)\n" \
               "def create = (#{cookie} = User.find(params[:user_id]).sessions.create!.#{column}) && head(:ok)"
    controllers = Requests.controllers(CONTROLLERS.merge("sessions" => sessions))
    TestApp.new(schema: SCHEMA, routes: ROUTES, **Requests.models(MODELS), **controllers, **files,
                "app/controllers/application_controller.rb" => base(cookie, column))
  end

  def self.base(cookie, column) = <<~RUBY
    class ApplicationController < ActionController::Base
      skip_forgery_protection
      before_action :require_authentication

      private

      def require_authentication
        (Current.session ||= find_session_by_cookie) || redirect_to(new_session_path)
      end

      def find_session_by_cookie
        Session.find_by(#{column}: #{cookie}) if #{cookie}
      end
    end
  RUBY
end
