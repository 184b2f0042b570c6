# frozen_string_literal: true

RSpec.describe "A handler of an application with Devise" do
  it "signs in for one run only, even if that run ends before its request" do
    frameworks = %w[action_mailer/railtie devise]
    app = TestApp.new(frameworks:, schema: <<~SCHEMA, routes: <<~ROUTES, handlers: <<~HANDLERS)
      create_table(:users) { |t| t.string :email, :encrypted_password }
    SCHEMA
      devise_for :users, skip: :all
      get "me", to: "application#show"
    ROUTES
      include Devise::Test::IntegrationHelpers
      handler("a: abandoned") { sign_in User.first; raise "early" }
      handler("b: anonymous") { get "/me"; ote.seen << response.body }
      handler("c: signed in") { sign_in User.first; 2.times { get "/me"; ote.seen << response.body } }
    HANDLERS
    app.write("config/initializers/devise.rb" => 'require "devise/orm/active_record"',
              "app/models/user.rb" => "class User < ActiveRecord::Base; devise :database_authenticatable; end",
              "app/controllers/application_controller.rb" => <<~RUBY)
                class ApplicationController < ActionController::Base
                  def show = render(plain: current_user&.id.inspect)
                end
              RUBY

    runs = HandlerRuns.of(app, prepare: "User.create!(id: 5, encrypted_password: 'x' * 60)")

    expect(runs.values.map(&:seen)).to eq [[], %w[nil nil], %w[5 5 5 5]]
  end

  it "keeps the token that resets a password, although only Devise makes its digest" do
    frameworks = %w[action_mailer/railtie devise]
    app = TestApp.new(frameworks:, schema: <<~SCHEMA, routes: <<~ROUTES, handlers: <<~RUBY)
      create_table(:users) { |t| t.string :email, :encrypted_password, :reset_password_token }
    SCHEMA
      get "reset", to: "application#show"
    ROUTES
      handler("reset") { get "/reset", params: { token: ote.param(:token) } }
    RUBY
    app.write("config/initializers/devise.rb" => 'require "devise/orm/active_record"',
              "app/models/user.rb" => "class User < ActiveRecord::Base; devise :recoverable; end",
              "app/controllers/application_controller.rb" => <<~RUBY)
                class ApplicationController < ActionController::Base
                  def show
                    request.env["user"] = eval("User.with_reset_password_token(params[:token])", binding, "/gems/a.rb")
                    render plain: request.env["user"]&.email
                  end
                end
              RUBY
    app.rake("ote:extract").checked

    expect(app.views("reset", "shown")).to all(include("WHERE reset_password_token = "))
      .and include(/email .* = :PresentedResetPasswordToken/)
  end
end
