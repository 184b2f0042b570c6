# frozen_string_literal: true

RSpec.describe "Ote::Middleware" do
  def application(options) = Enforced.application.write("config/initializers/ote.rb" => <<~RUBY)
    Rails.application.config.action_dispatch.show_exceptions = (Rails::VERSION::MAJOR < 7 ? false : :none)
    Rails.application.config.middleware.use(Ote::Middleware, #{options}) #{Enforced::PARAMETERS}
  RUBY

  def leaky(app) = app.edit("app/controllers/grades_controller.rb", /return head :forbidden.*/, "current_role")

  it "allows every request that the example's handlers can make" do
    counts = include("allowed" => 77, "denied" => 0, "unknown" => 0)
    expect(Enforced.run(application("mode: :raise"), <<~'RUBY')).to match [[200, 403, 404], counts]
      pages = [1, 2, 9].product(%w[announcements grades result]).map { "/courses/#{_1}/#{_2}" } + %w[/account /courses]
      statuses = [nil, 9, 100, 101, 200, 201].product(pages).map { request(Rails.application, _1, _2).status }
      [statuses.uniq.sort, Ote::Enforcement.counts]
    RUBY
  end

  it "stands aside for an extraction" do
    app = application("mode: :raise").write("db/policy.sql" => "", "config/initializers/sign_in.rb" => "")
    expect(app.rake("ote:extract", "HANDLER=grades#index").status).to eq 0
    expect(app.summary["grades#index"]).to include("views" => 2, "warnings" => [])
  end

  it "logs and announces a violation in the chosen controllers only" do
    app = leaky(application("mode: :log, controllers: %w[grades]"))
    app.edit("app/controllers/courses_controller.rb", "def index", "def index\nGrade.count")
    expect(Enforced.run(app, <<~RUBY)).to match [[200, 200], [["log", %r{\Aapp/views/grades}]], /Violation.*Missing/m]
      events = []
      ActiveSupport::Notifications.subscribe("violation.ote") { |*, it| events << [it[:mode], it[:violation].location] }
      [%w[/courses /courses/1/grades].map { request(Rails.application, 101, _1).status }, events.first(1), LOG.string]
    RUBY
  end

  it "gives eight threads, through 10,000 requests, no decision of another user's", :many_runs do
    app = leaky(application("mode: :raise"))
    expect(Enforced.run(app, <<~'RUBY')).to eq("100 200" => 5000, "101 denied" => 5000)
      # Rails 8 draws the routes at the first request, and other threads do not wait for that.
      Ote::Compatibility.load_routes
      threads = [1, 2, 3, 4].product([100, 101]).map do |course, kind|
        Thread.new do
          Array.new(1250) do
            Thread.pass
            "#{kind} #{request(Rails.application, 100 * (course - 1) + kind, "/courses/#{course}/grades").status}"
          rescue ActionView::Template::Error, Ote::PolicyViolation => e
            "#{kind} #{(e.cause || e).verdict}"
          end
        end
      end
      threads.flat_map(&:value).tally
    RUBY
  end

  it "is turned on for specs by one line, and fails one whose violation the application rescues" do
    app = leaky(Enforced.application).edit("app/controllers/application_controller.rb", "private",
                                           "rescue_from(StandardError) { head :ok }\nprivate")
    expect(Enforced.run(app, <<~RUBY)).to eq [200, "Ote::PolicyViolation"]
      Ote.enforce_in_specs #{Enforced::PARAMETERS}
      Rails.application.env_config["action_dispatch.show_exceptions"] = (Rails::VERSION::MAJOR < 7 ? false : :none)
      [100, 101].map { |id| request(Rails.application, id, "/courses/1/grades").status rescue $!.class.name }
    RUBY
  end

  it "counts the user's row as read when it was loaded to give the parameters" do
    app = Enforced.application.write("db/policy.sql" => "SELECT * FROM users WHERE id = :MyUserId;
      SELECT courses.* FROM courses, users WHERE users.id = :MyUserId AND name = 'User 101'")
    expect(Enforced.run(app, <<~RUBY)).to eq %w[8 denied]
      count = Class.new(ActionController::Metal) { def index = self.response_body = Enumerator.new { _1 << Course.count.to_s } }
      stack = Ote::Middleware.new(count.action(:index)) { { MyUserId: User.find(_1.headers["X-User"]).id } }
      [101, 102].map { |id| request(stack, id, "/").body rescue $!.verdict }
    RUBY
  end
end
