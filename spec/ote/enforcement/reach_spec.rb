# frozen_string_literal: true

RSpec.describe "What enforcement reaches" do
  def self.cases(cases)
    before(:context) { @values = Enforced.each_of(yield, cases.transform_values(&:first)) }
    cases.each { |name, (_, expected)| it(name) { expect(@values.fetch(name)).to eq expected } }
  end

  role = "Role.find_by!(user_id: 100, course_id: 1)"
  grades = "Grade.where(course_id: 1).load"
  execute = "Grade.connection.execute"
  # An instructor resigns and retitles the course. The database's `reaction` may then have given it other grades.
  resign = lambda do |reaction, undo|
    ["File.write('again.sql', File.read('db/policy.sql'))
      leave = ->(**policy) { Role.where(id: 5800).update_all(is_instructor: true)
        verdict(800, **policy) { Role.find_by!(user_id: 800).update_columns(is_instructor: false)
          Course.where(id: 0).update_all(title: 'New'); Grade.where(course_id: 8).load } }
      before = leave.call; #{reaction.inspect}.each { #{execute}(_1) }
      [before, leave.call(policy: 'again.sql')].tap { #{execute}(#{undo.inspect}) }", %w[allowed denied]]
  end
  move = "UPDATE grades SET course_id = NEW.id"
  trigger = "CREATE TRIGGER move AFTER UPDATE ON courses FOR EACH ROW"
  # Each dialect can hide a statement from a reader that takes it for another's.
  everywhere = {
    "checks a query whatever its name" =>
      ["verdict { Grade.connection.select_all('SELECT * FROM grades', 'SCHEMA') }", "denied"],
    "lets Rails read the schema" =>
      ["verdict { Grade.connection.then { |db| [db.tables, db.views, db.columns(:roles), db.indexes(:roles),
          db.primary_keys(:roles), db.foreign_keys(:roles), db.check_constraints(:roles), db.table_exists?(:x),
          db.database_version, db.table_comment(:roles), db.try(:current_database)] } }", "allowed"],
    "sees a rollback behind a comment" =>
      ["verdict(602) do
          #{execute}('BEGIN'); #{execute}(\"UPDATE roles SET is_instructor = TRUE WHERE id = 5602\")
          Role.find_by!(user_id: 602); #{execute}('/* app */ ROLLBACK'); Grade.where(course_id: 6).load
        end", "denied"],
    "lets a block read back the row that it has made, and no other" =>
      ["[verdict { Course.create!(id: 90, title: 'New').reload },
         verdict { Course.create!(id: 1, title: 'Twin') rescue nil; Course.find(1) }]", %w[allowed denied]],
    "forgets after a statement that fails, since the database may have rolled back" =>
      ["verdict(400) { Role.find_by!(user_id: 400).update_columns(is_instructor: false)
          (#{execute}('INSERT INTO courses (id) VALUES (1)') rescue nil); Grade.where(course_id: 4).load }", "denied"],
    "checks what a DELETE returns" =>
      ["[102, 101].map { |id|
          verdict { #{execute}(\"DELETE FROM roles WHERE user_id = \#{id} AND id = 0 RETURNING *\") } }",
       %w[denied allowed]],
    "refuses an INSERT that returns what it has read" =>
      ["verdict { #{execute}('INSERT INTO courses (id, title) SELECT id, email FROM users RETURNING title') }",
       "unknown"],
    "tells two times within a second apart" =>
      ["verdict { Announcement.where(\"publish_at > '2030-01-01 00:00:00.1' AND
                                      publish_at < '2030-01-01 00:00:00.9'\").load }",
       "denied"]
  }

  describe "on SQLite" do
    live = "Class.new(ActionController::Base) do
              include ActionController::Live
              def self.name = 'LiveController'
              def index = (response.stream.write((Grade.count rescue $!.verdict).to_s); response.stream.close)
            end"
    cases(everywhere.merge(
            "knows that a trigger may change any table" =>
              resign[["#{trigger} BEGIN #{move}; END"], "DROP TRIGGER move"],
            "reaches into threads and fibers" =>
              ["Thread.report_on_exception = false
                [verdict { Thread.new { Grade.count }.join }, verdict { Thread.start { Grade.count }.join },
                 verdict { Fiber.new { Grade.count }.resume }]", %w[denied] * 3],
            "lets a thread use what the block has read" =>
              ["verdict(100) { #{role}; Thread.new { #{grades} }.join }", "allowed"],
            "forgets what another of its threads has changed" =>
              ["verdict(300) { Role.find_by!(user_id: 300); Thread.new { Role.delete(5300) }.join
                 Grade.where(course_id: 3).load }", "denied"],
            "reaches into a pool's task, and leaves its thread afterwards" =>
              ["pool = Concurrent::FixedThreadPool.new(1)
                count = -> { Concurrent::Promises.future_on(pool) { Grade.count }.value! }
                [verdict(&count), count.call]", ["denied", 24]],
            "keeps an unchecked fiber's leave to itself" =>
              ["verdict { Fiber.new { Ote.unchecked { Fiber.yield } }.resume; Grade.count }", "denied"],
            "checks a live action" =>
              ["request(Ote::Middleware.new(#{live}.action(:index)) { { MyUserId: 101 } }, 101, '/').body", "denied"],
            "reads again on a connection of its own, not on one that it has given back" =>
              ["used = []
                verdict(100) do
                  #{role}; first = Role.connection; Role.connection_pool.release_connection
                  Thread.new { Role.connection_pool.checkout }.join
                  Role.where(id: 0).delete_all; Grade.where(id: 0).update_all(course_id: 1)
                  ActiveSupport::Notifications.subscribed(->(*, it) { used << (it[:connection] == first) },
                                                          'sql.active_record') { #{grades} }
                end + used.uniq.inspect", "allowed[false]"],
            "checks what an UPDATE returns" =>
              ["verdict { Grade.connection.exec_query('UPDATE grades SET score = ? WHERE id = ? RETURNING *',
                                                      'SQL', [1, 7102]) }",
               "denied"]
          )) { Enforced.application }
  end

  describe "on two shards" do
    on = ->(shard, code) { "ActiveRecord::Base.connected_to(role: :writing, shard: :#{shard}) { #{code} }" }
    cases({ "takes a row for a premise on its own shard only" =>
              ["ActiveRecord::Base.connects_to shards: { default: { writing: :primary }, two: { writing: :two } }
                #{on[:two, "ActiveRecord::Migration.suppress_messages { load 'db/schema.rb' }"]}
                [verdict(100) { #{role}; #{on[:two, grades]} },
                 verdict(100) { #{role}; #{on[:two, "Role.find_by(user_id: 100)"]}; #{grades} }]",
               %w[denied allowed]] }) do
      shards = %w[primary two].to_h { [_1, { "adapter" => "sqlite3", "database" => "db/#{_1}.sqlite3" }] }
      Enforced.application.write("config/database.yml" => { "test" => shards }.to_yaml)
    end
  end

  describe "on PostgreSQL" do
    other = "#{execute}('CREATE SCHEMA IF NOT EXISTS other; CREATE TABLE IF NOT EXISTS other.grades (LIKE grades);
             CREATE TABLE IF NOT EXISTS other.roles (LIKE roles)')"
    cases(everywhere.merge(
            "knows that a trigger may change any table" =>
              resign[["CREATE FUNCTION move() RETURNS trigger LANGUAGE plpgsql
                            AS 'BEGIN #{move}; RETURN NEW; END'", "#{trigger} EXECUTE FUNCTION move()"],
                     "DROP FUNCTION move CASCADE"],
            "follows a time through a cast and an interval, unless the cast rounds it" =>
              ["now = Time.utc(2030, 1, 1, 0, 0, 0.7r)
                [['timestamp', 0, 0], ['timestamp', 2, -2], ['timestamptz', -3, 2],
                 ['timestamp', 2, -1], ['timestamp', 0, 1], ['timestamp(0)', 0, 0]].map do |type, days, shift|
                  test = \"course_id = 1 AND publish_at <= ?::\#{type} + interval '\#{shift} days'\"
                  verdict(Now: now) { Role.find_by!(user_id: 101); Announcement.where(test, now + days.days).load }
                end", (%w[allowed] * 3) + (%w[denied] * 3)],
            "sees a query behind a dollar-quoted string" =>
              ["verdict { #{execute}(%q(SET application_name = $$'$$; SELECT * FROM grades --')) }", "unknown"],
            "takes no catalog that holds values for the schema" =>
              ["['pg_stats', 'pg_catalog.pg_stats', 'pg_class WHERE EXISTS (TABLE grades)'].map { |it|
                 verdict { #{execute}(\"SELECT * FROM \#{it}\") } }", %w[unknown] * 3],
            "takes a row for a premise under its own search path only" =>
              ["#{other}
                [-> { Grade.connection.schema_search_path = 'other' },
                 -> { #{execute}('SET search_path = other') }].map do |switch|
                  verdict(100) { #{role}; switch.call; #{grades} }
                    .tap { Grade.connection.schema_search_path = 'public' }
                end", %w[denied denied]]
          )) { Enforced.application.write("config/database.yml" => Servers["PostgreSQL"].fresh("app_reach")) }
  end

  describe "on MariaDB" do
    cases(everywhere.merge(
            "knows that a trigger may change any table" => resign[["#{trigger} #{move}"], "DROP TRIGGER move"],
            "lets a write through whose text has quotes and a semicolon" =>
              [%(verdict { #{execute}(%q(UPDATE courses SET title = "It's fine; really" WHERE id = 8)) }), "allowed"],
            "takes no other statement's text for the schema" =>
              ["['SHOW FULL PROCESSLIST', 'SELECT * FROM information_schema.processlist'].map { |it|
                 verdict { #{execute}(it) } }", %w[unknown] * 2],
            "knows that texts which differ can be equal" =>
              ["[\"'a' = 'A'\", \"TRIM(name) = 'User 102' AND TRIM(name) = 0\"]
                  .map { |it| verdict { User.where(it).load } }",
               %w[denied] * 2]
          )) { Enforced.application.write("config/database.yml" => Servers["MariaDB"].fresh("app_reach")) }
  end

  describe "with rules that only models state" do
    cases({ "trusts none of them" =>
              ["File.write('few.sql', \"SELECT * FROM users WHERE name = 'Ann';\")
                [User.where.not(name: 'Bob'), User.where(email: '')]
                  .map { |it| verdict(policy: 'few.sql') { it.load } }",
               %w[denied denied]] }) do
      Enforced.application.edit("app/models/user.rb", /^end/,
                                "validates :name, inclusion: %w[Ann Bob]\nvalidates :email, presence: true\nend")
    end
  end
end
