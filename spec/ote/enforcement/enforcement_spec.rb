# frozen_string_literal: true

RSpec.describe "Enforcement" do
  role = "Role.find_by!(user_id: 100, course_id: 1)"
  others = { "find" => "Grade.find(7102)",
             "a join" => "User.joins('JOIN grades ON student_id = users.id').where(id: 102).pluck(:score)",
             "raw SQL" => "Grade.connection.select_all('SELECT * FROM grades WHERE student_id = 102')",
             "execute" => "Grade.connection.execute('SELECT score FROM grades WHERE student_id = 102')",
             "pluck" => "Grade.where(student_id: 102, course_id: 1).pluck(:score)",
             "count" => "Grade.where(course_id: 1).count",
             "exists?" => "Grade.exists?(student_id: 102, course_id: 1, score: 52)" }
  student = "Role.find_by!(user_id: 101, course_id: 1).course; Grade.find_by(student_id: 101, course_id: 1)"
  now = "Role.find_by!(user_id: 101, course_id: 1); Announcement.where(course_id: 1)"
  # Each with its code and its value.
  cases = {
    **others.to_h { |way, code| ["denies another's grades by #{way}", ["verdict { #{student}; #{code} }", "denied"]] },
    "allows a student's own grade" => ["verdict { #{student} }", "allowed"],
    "allows an instructor any query on the course's grades" =>
      ["verdict(100) { #{role}; Grade.where(course_id: 1).then {
         [_1.count, _1.pluck(:score), _1.exists?(score: 52), _1.last] } }", "allowed"],
    "needs the row that proves the right" => ["verdict(100) { Grade.where(course_id: 1).load }", "denied"],
    "finds that row although it shares no id with the query" =>
      ["File.write('open.sql', 'SELECT * FROM courses; SELECT users.* FROM users, courses WHERE grades_released;')
        [1, 2].map { |id| verdict(policy: 'open.sql') { Course.find(id); User.find(102) } }", %w[allowed denied]],
    "does not carry a right to another course" =>
      ["verdict(100) { #{role}; Grade.where(course_id: [1, 2]).load }", "denied"],
    "denies a grade that is not released" =>
      ["verdict(201) { Role.find_by!(user_id: 201).course; Grade.find_by(student_id: 201, course_id: 2) }", "denied"],
    "denies an order by a hidden column" =>
      ["best = Arel.sql('(SELECT max(score) FROM grades g WHERE g.course_id = roles.course_id)')
        verdict { Role.where(user_id: 101).order(best).load }", "denied"],
    "takes :Now from the clock" => ["verdict { #{now}.where('publish_at <= ?', Time.current).load }", "allowed"],
    "denies the future" => ["verdict { #{now}.where('publish_at <= ?', 2.days.from_now).load }", "denied"],
    "takes a given :Now" =>
      ["verdict(Now: 3.days.from_now) { #{now}.where('publish_at <= ?', 2.days.from_now).load }", "allowed"],
    "denies a visitor what a user may read" => ["verdict(nil) { User.find(101) }", "denied"],
    "denies what it cannot parse" =>
      ["verdict { User.find_by_sql('SELECT * FROM users NATURAL JOIN roles') }", "unknown"],
    "does not take a name for a value" =>
      ["%w[users grades].map { |it| verdict {
         Role.connection.select_all(\"SELECT id FROM '\#{it}' WHERE id = 101\") } }", %w[allowed denied]],
    "checks rows from the query cache" =>
      ["Grade.cache { Grade.find_by(id: 7102); verdict { Grade.find_by(id: 7102) } }", "denied"],
    "counts rows from the query cache as read" =>
      ["Role.cache { #{role}; verdict(100) { #{role}; Grade.where(course_id: 1).load } }", "allowed"],
    "lets a write through, and allows the rows that were allowed before it" =>
      ["[verdict(800) { Role.find_by!(user_id: 800).update_columns(is_instructor: false)
         Grade.where(course_id: 8).load },
         Role.find(5800).is_instructor]", ["allowed", false]],
    "does not trust a row that it has changed for rows that have changed since" =>
      ["verdict(500) { Role.find_by!(user_id: 500).update_columns(is_instructor: false)
         Grade.where(id: 7401).update_all(course_id: 5); Grade.where(course_id: 5).load }", "denied"],
    "reads stale rows again" =>
      ["verdict(100) { #{role}; Role.where(id: 0).delete_all; Grade.where(id: 0).update_all(course_id: 1)
         Grade.where(course_id: 1).load }", "allowed"],
    "no longer trusts a row that was rolled back" =>
      ["verdict(602) do
          Role.transaction do
            Role.where(id: 5602).update_all(is_instructor: true); Role.find_by!(user_id: 602)
         Grade.where(course_id: 6).load
            raise ActiveRecord::Rollback
          end
          Grade.where(course_id: 6).load
        end", "denied"],
    "forgets after a write in an inner block" =>
      ["verdict(700) { Role.find_by!(user_id: 700); verdict { Role.delete(5700) }; Grade.where(course_id: 7).load }",
       "denied"],
    "reaches into an enumerator" => ["verdict { Enumerator.new { _1 << Grade.count }.next }", "denied"],
    "lets an unchecked block through, and learns only from what is allowed" =>
      ["[100, 101].map { |id| verdict(id) { Ote.unchecked { Grade.count; #{role} }
         Grade.where(course_id: 1).load } }", %w[allowed denied]],
    "lets Rails read the schema" =>
      ["verdict { Grade.reset_column_information; Grade.columns
         Grade.connection.migration_context.current_version if Rails::VERSION::MAJOR < 7 }", "allowed"],
    "reuses a proof for other users and ids" =>
      ["[1, 2, 3].map { |c| verdict(c * 100) { Role.find_by!(user_id: c * 100, course_id: c)
         Grade.where(course_id: c).load }
          Ote::Enforcement.counts[:proofs] }.uniq.size", 1],
    "works in a fork" => ["Process.wait2(fork { exit!(verdict { Course.find(3) } == 'denied') }).last.success?", true],
    "ends with its block" => ["verdict { Grade.count }; Grade.count", 24],
    "loads none of the tracer" => ["$LOADED_FEATURES.grep(%r{ote/(tracing|clock|fences|application)})", []],
    "explains a mistake" =>
      ["[{}, { MyUserId: 'me' }, { MyUserId: 1, mode: :warn }, { MyUserId: 1, policy: 'none.sql' }].map do |given|
          Ote.enforce(**given) {} rescue $!.message[/needs the|must be of type|must be :raise|there is no/] end",
       ["needs the", "must be of type", "must be :raise", "there is no"]]
  }

  describe "in a block" do
    before(:context) do
      message = "Ote.enforce(MyUserId: 201) { Role.find_by!(user_id: 201)
         Grade.where(course_id: 2).load } rescue $!.message"
      pieces = cases.transform_values(&:first).merge("message" => message)
      @values = Enforced.each_of(Enforced.application, pieces, fresh: true)
    end

    cases.each { |name, (_, expected)| it(name) { expect(@values.fetch(name)).to eq expected } }

    it "names the query, the line, the nearest view and the missing condition" do
      expect(@values["message"].lines(chomp: true))
        .to match [/\Ascript.rb:\d+: the policy does not allow/, /Query: SELECT "grades".\* FROM/,
                   /Nearest view: grades-6cf24575, SELECT/, "  Missing: roles.is_instructor"]
    end
  end

  it "loads the proofs of an earlier process, and allows no more by them", :many_runs do
    app = Enforced.application.write("config/ote.rb" => 'Ote.configure { _1.enforce_proofs = "db/proofs" }')
    run = lambda do |user, course|
      FileUtils.rm_f(File.join(app.root, "db/test.sqlite3"))
      Enforced.run(app, <<~RUBY, fresh: true)
        grades = proc { Role.find_by!(user_id: #{user}); Grade.where(course_id: #{course}).load }
        [verdict(#{user}, &grades), *Ote::Enforcement.counts.values_at(:proofs, :loaded, :stored)]
      RUBY
    end
    expect([run[100, 1], run[300, 3], run[301, 3]])
      .to eq [["allowed", 2, 0, 2], ["allowed", 0, 2, 0], ["denied", 1, 2, 0]]
  end

  it "denies when time runs out, and keeps its caches within their bound", :many_runs do
    app = Enforced.application.write("config/ote.rb" => "Ote.configure { _1.enforce_megabytes = 1 }")
    expect(Enforced.run(app, <<~'RUBY')).to match [["allowed"], be_between(100_000, 2**20), "unknown"]
      verdicts = Array.new(5000) { |n| verdict { Role.where("user_id = 101 AND course_id = #{n} /* #{n} */").load } }
      Ote.settings.enforce_seconds = 1e-9
      [verdicts.uniq, Ote::Enforcement.counts[:bytes], verdict { User.find(101) }]
    RUBY
  end
end
