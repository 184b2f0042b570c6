# frozen_string_literal: true

require "./config/environment"
ActiveRecord::Migration.suppress_messages { load "db/schema.rb" }

POLICIES = 6
BLOCKS = 12
QUERIES = 8
TWINS = 25
RNG = Random.new(Integer(ARGV.first))
DB = ActiveRecord::Base.connection

# What a column may hold, and what a query may ask for, by the mark that stands for it.
VALUES = {
  "N" => %w[1 2 3],
  "V" => ["public", "course", "private", "friends", "PRIVATE", "private ", "prívate"].map { DB.quote(_1) },
  "W" => ["ann", "Ann", "bob", ""].map { DB.quote(_1) },
  "O" => %w[User Post USER].map { DB.quote(_1) },
  "T" => %w[00 00.250000 00.500000 00.750000 01].map { "'2030-01-01 12:00:#{_1}'" }
}.freeze
COLUMNS = { "users" => { name: "W?", level: "N", secret: "N" }, "profiles" => { user_id: "N?", secret: "N" },
            "posts" => { author_id: "N?", secret: "N", visibility: "V?", due_at: "T" },
            "notes" => { post_id: "N", owner_type: "O", owner_id: "N", secret: "N" } }.freeze

# A policy has one view of most of these groups.
VIEWS = [
  ["* FROM users WHERE id = :MyUserId", "* FROM users WHERE level < 3", "id, name FROM users WHERE name <> ''"],
  ["* FROM posts WHERE visibility = 'public'", "* FROM posts WHERE visibility <> 'private'",
   "* FROM posts WHERE visibility IN ('public', 'course', 'private')",
   "* FROM posts WHERE due_at <= '2030-01-01 12:00:00'"],
  ["* FROM posts WHERE author_id = :MyUserId", "p.* FROM posts p, users u WHERE u.id = p.author_id",
   "id, author_id FROM posts", "* FROM posts WHERE (SELECT COUNT(*) FROM profiles WHERE user_id = :MyUserId) > 1"],
  ["* FROM profiles WHERE user_id = :MyUserId", "user_id FROM profiles"],
  ["* FROM notes WHERE owner_type = 'User'", "n.* FROM notes n, users u WHERE u.id = n.owner_id",
   "n.* FROM notes n, posts p WHERE p.id = n.post_id", "* FROM notes WHERE owner_type <> 'User'",
   "n.* FROM notes n, profiles p WHERE p.user_id = :MyUserId AND p.secret = 1"]
].freeze
ASKED = [
  "* FROM users WHERE id = @", "* FROM users WHERE name = W", "secret FROM users WHERE level < N", "id FROM users",
  "COUNT(*) FROM users WHERE name IS NULL", "* FROM profiles WHERE user_id = @",
  "COUNT(*) FROM profiles WHERE user_id = @", "COUNT(*) FROM profiles WHERE user_id = N",
  "* FROM posts", "* FROM posts WHERE id = N", "* FROM posts WHERE author_id = N", "* FROM posts WHERE visibility = V",
  "* FROM posts WHERE visibility NOT IN ('course', 'private')", "* FROM posts WHERE visibility = V AND visibility = V",
  "* FROM posts WHERE COALESCE(visibility, '') = V AND COALESCE(visibility, '') = V", "* FROM posts WHERE V = V",
  "* FROM posts WHERE due_at > T AND due_at < T", "* FROM posts WHERE due_at <= T",
  "id FROM posts WHERE author_id = @ ORDER BY secret, id", "* FROM posts WHERE secret < 1",
  "a.* FROM posts a, posts b WHERE a.secret = b.secret AND b.author_id = @",
  "* FROM posts WHERE author_id NOT IN (SELECT id FROM users)", "* FROM notes", "* FROM notes WHERE owner_type = O",
  "* FROM notes WHERE owner_type <> 'User' AND owner_id = N", "owner_type FROM notes WHERE post_id = N"
].freeze

def pick(list) = list.sample(random: RNG)
def value(mark) = mark.end_with?("?") && RNG.rand(5).zero? ? "NULL" : pick(VALUES.fetch(mark[0]))
def rows(sql) = DB.select_rows(sql).then { sql.include?("ORDER") ? _1 : _1.to_set }

def row_of(columns)
  "(id, #{columns.keys.join(", ")}) VALUES (#{value("N")}, #{columns.values.map { value(_1) }.join(", ")})"
end

def change
  table, columns = pick(COLUMNS.to_a)
  column, mark = pick(columns.to_a)
  row = row_of(columns)
  pick(["DELETE FROM #{table} WHERE id = #{value("N")}", *(["INSERT INTO #{table} #{row}"] * 2),
        *(["UPDATE #{table} SET #{column} = #{value(mark)} WHERE id = #{value("N")}"] * 4)])
end

# The database refuses what breaks its own rules.
def alter(count)
  count.times do
    DB.transaction(requires_new: true) { DB.execute(change) }
  rescue ActiveRecord::StatementInvalid
    next
  end
end

# The queries of one block, by whether they were allowed.
def block(policy, user)
  queries = Array.new(QUERIES) { "SELECT #{pick(ASKED).gsub("@", user).gsub(/\b[NVWOT]\b/) { value(_1) }}" }
  Ote.enforce(MyUserId: user.to_i, policy:) do
    queries.partition do |sql|
      rows(sql)
    rescue Ote::PolicyViolation
      false
    end
  end
end

# The first of the statements whose answer a few changes alter.
def first_to_differ(statements, answers)
  found = nil
  DB.transaction do
    alter(RNG.rand(1..2))
    found = statements.zip(answers).index { |sql, answer| rows(sql) != answer }
    raise ActiveRecord::Rollback
  end
  found
end

counts = { allowed: 0, refuted: 0, leaks: [] }
POLICIES.times do |number|
  views = VIEWS.select { RNG.rand(6).positive? }.map { "SELECT #{pick(_1)}" }
  File.write(policy = "policy#{number}.sql", views.join(";\n"))
  BLOCKS.times do
    alter(20)
    allowed, refused = block(policy, user = value("N"))
    statements = views.map { _1.gsub(":MyUserId", user) } + allowed + refused
    answers = statements.map { rows(_1) }
    differing = Array.new(TWINS) { first_to_differ(statements, answers) }.compact.map { _1 - views.size }
    counts[:allowed] += allowed.size
    counts[:refuted] += differing.count { _1 >= allowed.size }
    counts[:leaks] |= differing.grep(0...allowed.size).map { { query: allowed[_1], views: } }
  end
end
puts counts.to_json
