# frozen_string_literal: true

RSpec.describe "A page with a large flow graph", :many_runs do
  post = "SELECT posts.* FROM posts, users WHERE users.id = :MyUserId"
  ways = { "me.admin && post.published" => "admin AND published",
           "me.karma > 3 && post.score > 2" => "karma > 3 AND score > 2",
           "me.karma < 0 && post.score == 0" => "karma < 0 AND score = 0",
           "me.name.empty? && post.state == 'draft'" => "name = '' AND state = 'draft'",
           "me.seen_at && post.user_id == my_id" => "seen_at NOTNULL AND posts.user_id = users.id",
           "post.pinned && post.state == 'closed'" => "pinned AND state = 'closed'",
           "post.title == 'Hi' && post.score == 1" => "title = 'Hi' AND score = 1" }
  check = "me\npost\nreturn head(:forbidden) unless #{ways.keys.join(" || ")}\n"
  behind = lambda do |outputs, tables, condition|
    "SELECT #{outputs} FROM #{tables}, posts, users WHERE users.id = :MyUserId AND (#{ways.values.join(" OR ")}) " \
      "AND #{condition}"
  end

  sampled "config.large_graph = 10"

  reveals "#{check}#{(2..56).map { "Note.where(kind: #{_1}).load" }.join("\n")}\nNote.where(kind: 2, body: 'no').load",
          me, post, behind.call("notes.*", "notes", "kind >= 2"),
          as: "keeps a long access check in each of many views, and prunes them" do |result|
    expect(result.views.grep(/\bnotes\b/).size).to eq(55)
    expect(result.policy.scan(/^-- Condition: .*|^CREATE.*|'Hi'/))
      .to match [/tests in Page0Controller#show\z/, /\ACREATE VIEW check_in_show_\h+\(post_id\) AS\z/, "'Hi'"]
  end

  later = "admin <> COALESCE(pinned, 0) AND (name = '') <> published AND (karma < 0) = (seen_at ISNULL)"
  reveals <<~RUBY, me, post, behind.call("notes.*", "notes", later), as: "keeps it beside a later check of its rows"
    #{check}#{(1..6).map { "Comment.where(post_id: -#{_1}).exists?" }.join("\n")}
    secret if (me.admin ^ post.pinned.present?) && (me.name.empty? ^ post.published) && (me.karma < 0) == me.seen_at.nil?
  RUBY

  kept = "ok = #{ways.keys.map { "(#{_1})" }.join(" || ")}\n@label = post.team_id ? 'team' : 'none'"
  reveals <<~RUBY, me, post, behind.call("notes.*", "notes", "TRUE"), as: "keeps a check whose result waits" do |result|
    me
    post
    #{kept}
    return head(:forbidden) unless ok
    #{(1..30).map { "Note.where(kind: -#{_1}).load" }.join("\n")}
    secret
  RUBY
    expect(result.policy).not_to include("Approximation", "team_id")
  end

  loads = ->(kinds) { kinds.map { "Note.where(kind: #{_1}).load" }.join("\n") }
  member = "users.id = :MyUserId AND users.team_id NOTNULL"
  early = [me, "SELECT notes.* FROM notes, users WHERE #{member} AND kind > 2"]
  comments = "SELECT comments.* FROM comments, users WHERE #{member}"
  reveals <<~RUBY, *early, "#{comments} AND karma <> 2", at_most: [*early, comments], as: "keeps a check that crashes"
    me.team_id.abs
    #{loads.call(3..20)}
    raise "late" if me.karma == 2
    #{loads.call(21..24)}
    Comment.all.load
  RUBY

  mine = "SELECT * FROM memberships WHERE user_id = :MyUserId"
  by_team = "SELECT posts.* FROM posts, memberships a, memberships b WHERE posts.team_id = a.team_id AND " \
            "a.user_id = :MyUserId AND b.user_id = :MyUserId AND b.role = 'owner'"
  reveals <<~RUBY, mine, "SELECT * FROM notes WHERE kind > 2", by_team, as: "reads every row once one has passed a test"
    memberships = Membership.where(user_id: my_id).to_a
    #{loads.call(3..20)}
    Post.where(team_id: memberships.map(&:team_id)).load if memberships.any? { _1.role == "owner" }
  RUBY

  describe "whose parts ask again what its access check found" do
    sampled "config.large_graph = 10; config.confirmations = 400"
    may = "FROM posts, users WHERE users.id = :MyUserId AND " \
          "CASE WHEN admin THEN 1 WHEN users.team_id NOTNULL THEN karma > 3 WHEN pinned THEN name = '' " \
          "ELSE seen_at NOTNULL END"
    views = ["SELECT * FROM blocks WHERE EXISTS (SELECT 1 #{may})",
             "SELECT * FROM notes WHERE kind BETWEEN 2 AND 5 AND EXISTS (SELECT 1 #{may} AND score = kind)"]
    reveals <<~RUBY, me, post, *views, as: "keeps the test in each part, even a rare one" do |result|
      me && post
      may = me.admin || if me.team_id then me.karma > 3 elsif post.pinned then me.name.empty? else me.seen_at end
      return head(:forbidden) unless may || post.published
      #{loads.call(-14..-1)}
      Block.all.load if may
      #{(2..5).map { "Note.where(kind: #{_1}).load if post.score == #{_1} && may" }.join("\n")}
    RUBY
      expect(result.policy).not_to include("Approximation")
    end
  end

  describe "that is also huge" do
    sampled "config.large_graph = config.huge_graph = 10"
    notes = behind.call("notes.*", "notes", "TRUE")
    blocks = ->(condition) { behind.call("blocks.*", "blocks", condition) }
    exact = [me, post, notes, blocks["(karma = 2 OR score = 3)"]]
    reveals <<~RUBY, *exact, at_most: [*exact, blocks["TRUE"]], as: "keeps the check, and marks the rest" do |result|
      me && post
      #{kept}
      return head(:forbidden) unless ok
      secret
      #{(1..30).map { "Note.where(kind: -#{_1}).load" }.join("\n")}
      wanted = me.karma == 2 || post.score == 3
      me.team_id
      Block.all.load if wanted
    RUBY
      expect(result.warnings).to include(/more nodes than huge_graph/)
      expect(result.policy).to match(/Approximation: some conditions are not traced.*\nSELECT blocks/)
    end
  end

  own = "users.id = :MyUserId AND (admin OR karma > 1) AND user_id = users.id"
  teams = "SELECT teams.* FROM teams, notes, users WHERE #{own} AND body = 'yes' AND teams.id = notes.id"
  reveals <<~RUBY, me, "SELECT notes.* FROM notes, users WHERE #{own}", teams, as: "follows a sorted mix of rows"
    return head(:forbidden) unless me.admin || me.karma > 1
    feed = #{(1..4).map { "Note.where(user_id: my_id, kind: #{_1})" }.join(" + ")}
    feed.sort_by(&:id).each { |note| Team.where(id: note.id).load if note.body == "yes" }
  RUBY
end
