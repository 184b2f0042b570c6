# frozen_string_literal: true

RSpec.describe "A handler's success" do
  crash = "raise 'boom'"
  never = { crashes: "Team.first!; #{crash}", forbidden: "head :forbidden", missing: "Team.find(nil)",
            signs_in: "redirect_to '/login'", filtered: crash, elsewhere: "Team.first!; Remote.first",
            sent_home: "return redirect_to('/') unless me.admin; #{crash}",
            scolded: "return redirect_to('/teams', alert: 'No') unless me.admin; #{crash}",
            error_page: "Team.first!; render plain: 'Oops'" }
  sometimes = { shown: "Team.first!; #{crash} if me.admin", unchanged: "#{crash} if me.admin; head :not_modified",
                moved: "#{crash} if me.admin; redirect_to '/teams'", home: "me; redirect_to '/'" }
  visitors = { "refused" => "get '/forbidden'", "unlucky" => "get '/crashes'" }

  define_method(:application) do |actions, more = ""|
    files = Requests.of(actions, base: <<~RUBY)
      def me = @me ||= User.find(my_id)
      before_action(if: -> { action_name == "filtered" }) { redirect_to "/teams" unless me.admin }
    RUBY
    Forum.application(**files, handlers: "#{files[:handlers]}\n#{more}", "db/policy.sql" => "-- old\n",
                               "config/ote.rb" => "Ote.configure { |c| c.error_if { _1.body == 'Oops' } }",
                               "app/models/remote.rb" => <<~RUBY)
                                 class Remote < ActiveRecord::Base
                                   establish_connection(adapter: "sqlite3", database: ":memory:")
                                 end
                               RUBY
  end

  before(:context) do
    more = visitors.map { |name, request| "handler('#{name}') { #{request} }\n" }.join
    @app = application({ **never, **sometimes }, "#{more}handler('direct') { ote.user(User).notes.load }")
    @outcome = @app.rake("ote:extract", "JOBS=1")
  end

  { crashes: /crashed, most often at app.controllers.pages_controller.rb:\d+: RuntimeError: boom/,
    elsewhere: /crashed, most often at .*remotes/, error_page: /crashed, most often at .*error_if/,
    filtered: /boom/, sent_home: /boom/, scolded: /boom/, unlucky: /boom/, forbidden: /each ended in status 403/,
    missing: /each ended in status 404/, signs_in: %r{each ended in a redirect to sign-in \(/login\)} }
    .each do |name, cause|
    it "is missed in #{name}, whose first warning says why" do
      expect(@app.summary[name.name]).to include("status" => "partial", "served" => false)
      expect(@app.summary[name.name]["warnings"].first).to start_with("no run succeeded").and match(cause)
    end
  end

  it "keeps the policy as it was if it is missed" do
    expect([@outcome.status, @app.read("db/policy.sql")]).to eq [3, "-- old\n"]
  end

  it "can be a redirect, a 304 or no request, is not asked of a refused visitor, and is kept" do
    expected = { "shown" => true, **%w[unchanged moved home direct refused].to_h { [_1, false] } }
               .transform_values { ["exhaustive", _1] }
    standing = -> { @app.summary.slice(*expected.keys).transform_values { _1.values_at("status", "served") } }
    expect(standing.call).to eq expected
    expect(@app.rake("ote:extract", "JOBS=1").stdout).to include("Kept 6 of")
    expect(standing.call).to eq expected
  end

  it "is a mistake in set-up if no signed-in handler gets past sign-in" do
    expect(application(never.slice(:signs_in)).rake("ote:extract"))
      .to have_attributes(status: 2, stderr: /no signed-in handler gets past sign-in/)
  end
end
