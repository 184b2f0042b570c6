# frozen_string_literal: true

RSpec.describe "Extracting again after rake ote:verify has saved a miss", :many_runs do
  # The test is on symbols, which are concrete, so only verification's databases pass it.
  def application(rows, settings)
    handlers = 'handler("page") { ote.session(user_id: ote.user_id); get "/page" }'
    TestApp.new(schema: <<~SCHEMA, routes: "get 'page', to: 'pages#show'", handlers:,
      create_table(:tags) { |t| t.integer :user_id, null: false; t.string :name, null: false }
      create_table(:notes) { |t| t.string :body }
    SCHEMA
                "config/ote.rb" => "Ote.configure { |config| config.confirmations = 50; #{settings} }",
                **Requests.models("Tag" => "", "Note" => ""),
                "app/controllers/pages_controller.rb" => <<~RUBY)
                  class PagesController < ActionController::Base
                    def show
                      names = Tag.where(user_id: session[:user_id]).where.not(name: "blue").map { _1.name.to_sym }
                      Note.all.load if names.count(:ant) >= #{rows}
                      head :ok
                    end
                  end
                RUBY
  end

  def verify(app, rows) = app.rake("ote:verify", "DATABASES=#{rows * 500}", "POLICY=#{app.summary["page"]["policy"]}")

  [[1, "tree"], [2, "tree"], [2, "graph"], [3, "graph"]].each do |rows, search|
    it "learns a read that takes #{rows} of a result's rows, starting with the #{search}" do
      app = application(rows, search == "graph" ? "config.tree_runs = 1" : "")
      app.rake("ote:extract", "JOBS=1")
      expect(verify(app, rows)).to have_attributes(status: 1, stdout: /Query: .*"notes"/)

      app.rake("ote:extract", "JOBS=1")
      expect(verify(app, rows)).to have_attributes(status: 0)
    end
  end
end
