# frozen_string_literal: true

RSpec.describe "A handler" do
  before(:context) do
    @app = TestApp.new(schema: "create_table :notes", routes: <<~ROUTES, handlers: <<~HANDLERS)
      %w[peek logout leak twice page crash broken sorry caught].each { |action| get action, to: "pages#\#{action}" }
    ROUTES
      let(:token) { Object.new }

      handler "session" do
        ote.session(token:, user_id: 7)
        2.times { get "/peek"; ote.seen << request.env["peeked"].equal?(token) }
        get "/logout"
        get "/peek"
        ote.seen << request.env["peeked"]
      end
      handler("leak") { get "/leak"; ote.seen << response.parsed_body }
      handler("Leak!") { get "/twice" }
      it("is an ordinary example") { expect(self).not_to respond_to(:ote) }
      handler("crash") { get "/crash" }
      handler("broken") { get "/broken" }
      handler("sorry") { get "/sorry" }
      handler("caught") { get "/caught" }
      handler("stub") { ote.seen << Note.name; allow(Note).to receive(:name).and_return("stubbed") }
      context "with hooks" do
        before(:context) { @shared = Note.create!.id }
        before { ote.seen << [@shared, Note.count] }
        after { raise "later" }
        handler("hooks") { raise Exception, "first" }
      end
    HANDLERS
    @app.write(**Requests.models("Note" => "", "Current < ActiveSupport::CurrentAttributes" => "attribute :user"),
               "app/views/pages/page.html.erb" => "<% 2.times do %><% cache('key') do %><%= Note.count %><% end end %>",
               "spec/fixtures/notes.yml" => "one: { id: 50 }",
               "spec/models/unrelated_spec.rb" => "raise 'not to be loaded' if Ote::Project.in_task?",
               "config/ote.rb" => "Ote.configure { |config| config.error_if { _1.body.include?('Sorry') } }",
               "config/environments/test.rb" => <<~CONFIG, "app/controllers/pages_controller.rb" => <<~CONTROLLER)
                 Rails.application.configure do
                   config.cache_store = :memory_store
                   config.action_controller.perform_caching = true
                 end
               CONFIG
                 class PagesController < ActionController::Base
                   def peek = (request.env["peeked"] = session[:token]; head :ok)
                   def logout = (reset_session; head :ok)
                   def page = request.env["peeked"] = session[:token]
                   def crash = raise(ArgumentError, "boom")
                   def broken = head(:bad_gateway)
                   def sorry = render(plain: "Sorry")
                   def caught = raise(KeyError, "lost")
                   rescue_from KeyError, with: :sorry

                   def twice
                     Note.cache { 2.times { Rails.cache.fetch("count") { Note.count } } }
                     head :ok
                   end

                   def leak
                     render json: [Note.ids, session[:mark], cookies[:mark], Current.user, Time.zone.name]
                     Note.create!
                     session[:mark] = cookies[:mark] = Current.user = Time.zone = "Tokyo"
                   end
                 end
               CONTROLLER
    @app.write("spec/controllers/pages_spec.rb" => <<~RUBY)
      require "rails_helper"
      require "ote/rspec"
      module DatabaseCleaner
        def self.clean_with(*) = Note.delete_all
      end
      RSpec.describe PagesController, type: :controller do
        respond_to?(:fixture_paths=) ? self.fixture_paths = ["spec/fixtures"] : self.fixture_path = "spec/fixtures"
        fixtures :notes
        before { DatabaseCleaner.clean_with(:truncation) }

        handler "controller" do
          ote.session(token: token = Object.new)
          get :page
          ote.seen << [request.env["peeked"].equal?(token), response.body]
        end
      end
    RUBY
    @runs = HandlerRuns.of(@app, prepare: "Note.create!(id: 3)")
  end

  it "brings session values to each request by identity, until the application resets them" do
    expect(@runs["session"]).to have_attributes(errors: [nil, nil], seen: [true, true, nil] * 2)
  end

  it "starts each run with only the prepared rows, and nothing left by the last" do
    expect(@runs["leak"].seen).to eq [[[3], nil, nil, nil, "UTC"]] * 2
    expect(@runs["stub"].seen).to eq %w[Note Note]
  end

  it "lets no cache hide a query" do
    expect([@runs["Leak!"].queries, @runs["controller"].queries]).to eq [4, 4]
  end

  it "renders views in a controller spec, where neither fixtures nor cleaning touch the rows" do
    expect(@runs["controller"]).to have_attributes(errors: [nil, nil], seen: [[true, "11"]] * 2)
  end

  it "prepares before the hooks, and returns the first exception" do
    expect(@runs["hooks"]).to have_attributes(seen: [[1_987_000_001, 2]] * 2, errors: ["Exception: first"] * 2)
  end

  it "returns an exception for a crash or an error page" do
    expect(@runs.values_at("crash", "broken", "sorry").map { |run| run.errors.last }).to eq [
      "ArgumentError: boom", "Ote::ErrorResponse: the response has status 502",
      "Ote::ErrorResponse: the response matches error_if at config/ote.rb:1"
    ]
  end

  it "returns the exception behind an error page" do
    expect(@runs["caught"].errors).to eq ["KeyError: lost"] * 2
  end

  it "has a location, and a slug of its own" do
    expect(@runs["session"].location).to eq "spec/ote/handlers_spec.rb:6"
    expect(@runs.values.map(&:slug).uniq).to have_attributes(size: @runs.size).and all(match(/\A[a-z0-9_-]+\z/))
  end

  it "is left out of a plain rspec run" do
    expect(@app.rspec).to have_attributes(status: 0, stdout: include("1 example, 0 failures"))
  end
end
