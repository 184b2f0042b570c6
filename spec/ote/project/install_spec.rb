# frozen_string_literal: true

RSpec.describe "rails generate ote:install" do
  # All of it is made by generators, and its tests are Minitest's.
  def new_application(*gems)
    TestApp.new.tap do |app|
      FileUtils.rm_rf(Dir[app.path("*")])
      skipped = %w[bundle git javascript sprockets action-cable action-mailbox action-text active-storage bootsnap
                   asset-pipeline solid kamal spring listen system-test jbuilder webpack-install].map { "--skip-#{_1}" }
      app.ruby('require "rails/cli"', "new", app.root, "--force", *skipped).checked
      app.write("config/boot.rb" => 'require "logger"')
      app.edit("config/application.rb", /^Bundler.require.*/, [*gems, "ote"].map { "require '#{_1}'\n" }.join)
    end
  end

  it "takes a new application with Devise and two scaffolds to its policy", if: Gem.loaded_specs.key?("devise") do
    app = new_application("devise")
    [%w[generate devise:install], %w[generate devise User], %w[generate scaffold Post title user:references],
     %w[generate scaffold Tag name], %w[db:migrate], %w[generate ote:install]].each { app.rails(*_1).checked }
    app.edit("app/controllers/posts_controller.rb", /^(?=  before_action)/, "  before_action :authenticate_user!\n")
    app.edit("config/environments/test.rb", /^end/,
             "config.action_mailer.default_url_options = { host: 'a.test' }\nend")
    expect(app.rake("ote:extract").checked.stdout).not_to include("have no handler")
    expect(app.views("devise/registrations#create (visitor)", "writes")).to include(/\AINSERT INTO users \(email/)
    expect(app.summary.values.flat_map { _1["warnings"] }).not_to include(/crashed/)
    expect(app.views("tags#update (visitor)", "writes")).to eq ["UPDATE tags SET name = :Any, updated_at = :Now"]
    expect(app.views("posts#destroy (visitor)", "writes")).to be_empty
    names = %w[posts tags].product(%w[index show new edit create update destroy]).map { _1.join("#") }
    expect(app.summary.keys.grep_v(/devise/)).to match_array names + names.map { "#{_1} (visitor)" }
    expect(app.views("posts#index"))
      .to contain_exactly(PageExamples::ME, "SELECT posts.* FROM users, posts WHERE users.id = :MyUserId")
    expect(app.views("tags#index (visitor)")).to include("SELECT * FROM tags")
  end

  it "does the same with Rails' own authentication", if: Gem.loaded_specs["railties"].version.segments.first >= 8 do
    app = new_application
    # The generator runs Bundler, which then has no source to ask.
    app.write("Gemfile" => 'gem "bcrypt"')
    [%w[generate authentication], %w[generate scaffold Post title user:references], %w[db:migrate],
     %w[generate rspec:install]].each { app.rails(*_1).checked }
    app.edit("app/controllers/posts_controller.rb", "Post.all", "Post.where(user: Current.user)")
    app.edit("app/controllers/posts_controller.rb", "Post.find", "Post.where(user: Current.user).find")
    app.rails("generate", "ote:install").checked
    app.rake("ote:extract").checked

    expect(app.views("posts#index"))
      .to contain_exactly(PageExamples::ME, "SELECT * FROM posts WHERE user_id = :MyUserId",
                          "SELECT * FROM sessions WHERE id = :MySessionId")
    # A link to reset a password can name any user.
    expect(app.views).to include("SELECT * FROM users")
    expect(app.views.grep(/posts/)).to eq ["SELECT * FROM posts WHERE user_id = :MyUserId"]
  end

  context "in an application with a session key" do
    let(:app) do
      models = Requests.models("Account" => "", "Page" => "", "Country" => "")
      app = TestApp.new(schema: <<~SCHEMA, routes: <<~ROUTES, **models)
        create_table :accounts
        create_table(:pages) { |t| t.integer :account_id; t.string :country_id }
        create_table :countries, id: :string
      SCHEMA
        resources(:countries, only: []) { resources :pages, only: %i[show index create] }
        get "feed/:kind(/:page)", to: "pages#feed", constraints: { kind: /new|old/ }
      ROUTES
      app.write("app/views/pages/feed.json.erb" => "[]", "app/controllers/pages_controller.rb" => <<~RUBY)
        class PagesController < ActionController::Base
          before_action { redirect_to "/login" unless session[:account_id] }
          def show = render(plain: Page.where(account_id: session[:account_id]).find(params[:id]).id)
        end
      RUBY
    end

    it "types parameters by routes and models, and signs in by that key" do
      app.rails("generate", "ote:install").checked
      steps = app.read("spec/ote/handlers_spec.rb").scan(/^ +((?:get|ote\.session).*)/).flatten
      expect(steps).to eq <<~'RUBY'.lines(chomp: true)
        ote.session(account_id: ote.user(Account).id)
        get "/countries/#{ote.param(:country_id, :string)}/pages/#{ote.param(:id, :integer)}"
        get "/countries/#{ote.param(:country_id, :string)}/pages/#{ote.param(:id, :integer)}"
        ote.session(account_id: ote.user(Account).id)
        get "/feed/#{ote.param(:kind, one_of: %w[new old])}", params: { format: "json" }
        get "/feed/#{ote.param(:kind, one_of: %w[new old])}", params: { format: "json" }
      RUBY
      expect(app.rake("ote:doctor").checked.stdout).to include("4 handlers can be explored on SQLite")
      expect(app.rake("ote:extract").checked.stdout).not_to include("no handler", "sign-in", "crashed")
      expect(app.views).to include(/pages.account_id = :MyUserId/)
    end

    it "adds only the routes that have no handler when it is run again" do
      app.rails("generate", "ote:install").checked
      earlier = app.edit("spec/ote/handlers_spec.rb", /\z/, "# Mine.\n").read("spec/ote/handlers_spec.rb")
      app.edit("app/controllers/pages_controller.rb", "  def show", "  def create = head(:ok)\n  def show")
      2.times { app.rails("generate", "ote:install").checked }
      text = app.read("spec/ote/handlers_spec.rb")

      expect(text).to start_with(earlier)
      expect(text.delete_prefix(earlier).scan(/handler "(.+)"/).flatten)
        .to eq ["pages#create", "pages#create (visitor)"]
    end

    it "takes it for a mistake if no handler gets past sign-in, and names the routes that have none" do
      spec = 'RSpec.describe("Pages", type: :request) { handler("a") { get "/countries/a/pages/1" } }'
      app.write("spec/ote/pages_spec.rb" => spec)
      expect(app.rake("ote:extract"))
        .to have_attributes(status: 2, stderr: %r{run of a ends in a redirect to sign-in \(/login\).* Sign in with},
                            stdout: %r{cover them:\n  GET /feed/:kind \(pages#feed\)\n\n})
      expect(app.exist?("db/policy.sql")).to be false
    end

    it "has a doctor who says what to mend" do
      expect(app.rake("ote:doctor"))
        .to have_attributes(status: 2, stdout: /^FAILED  The handlers load/, stderr: /write `handler/)
      removal = "ActiveRecord::Associations::JoinDependency.undef_method(:instantiate)"
      app.write("config/initializers/future.rb" => removal)
      expect(app.rake("ote:doctor"))
        .to have_attributes(status: 2, stderr: /a hook failed to attach: .* has no instantiate/)
    end

    it "warns of a version of Rails on which Ote is not tested" do
      app.write("config/initializers/future.rb" => 'def Rails.version = "12.0.1"')
      expect(app.evaluate("Ote::Extraction::Caveats.new(project).before")).to match [/not tested on Rails 12.0.1/]
    end
  end
end
