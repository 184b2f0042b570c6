# frozen_string_literal: true

# Runs code in the example application as a server would have it: on its own database, with no task of Ote's.
module Enforced
  # Course c has the instructor 100c and the students 100c + 1 to 100c + 3. Odd courses have released their grades.
  PRELUDE = <<~'RUBY'
    require "./config/environment"
    Rails.logger = ActiveRecord::Base.logger = ActionController::Base.logger = Logger.new(LOG = StringIO.new, level: :warn)
    ActiveRecord::Migration.suppress_messages { load "db/schema.rb" }
    (1..8).each do |c|
      Course.insert({ id: c, title: "Course #{c}", grades_released: c.odd? })
      (0..3).map { 100 * c + _1 }.each do |id|
        User.insert({ id:, name: "User #{id}", email: "#{id}@example.com" })
        Role.insert({ id: id + 5000, user_id: id, course_id: c, is_instructor: id % 100 == 0 })
        Grade.insert({ id: id + 7000, student_id: id, course_id: c, score: 50 + id % 100 }) if id % 100 > 0
      end
      [-1, 1].each { Announcement.insert({ course_id: c, title: "News", body: "News", publish_at: _1.days.from_now }) }
    end

    def verdict(id = 101, **options)
      Ote.enforce(MyUserId: id, **options) { yield }
      "allowed"
    rescue Ote::PolicyViolation => e
      e.verdict.name
    end

    def request(app, id, path) = Rack::MockRequest.new(app).get(path, "HTTP_X_USER" => id&.to_s)
  RUBY
  SIGN_IN = <<~RUBY
    ActiveSupport.on_load(:action_controller) do
      before_action { session[:user_id] = request.headers["X-User"]&.to_i unless session.try(:enabled?) == false }
    end
  RUBY
  PARAMETERS = '{ |request| { MyUserId: request.headers["X-User"] } }'

  class << self
    def application
      Gradebook.copy.write("config/database.yml" => "test: { adapter: sqlite3, database: db/test.sqlite3, pool: 10 }",
                           "config/initializers/sign_in.rb" => SIGN_IN)
    end

    # The value of the code, by way of JSON.
    def run(app, code, **options)
      app.write("script.rb" => "#{PRELUDE}VALUE = begin\n#{code}\nend")
      app.value('load File.expand_path("script.rb"); VALUE', **options)
    end

    # Each piece of code by its name, with its value.
    def each_of(app, pieces, **options)
      run(app, "{\n#{pieces.sum("") { |name, code| "#{name.inspect} => begin\n#{code}\nend,\n" }}}", **options)
    end
  end
end
