# frozen_string_literal: true

RSpec.describe "The flow graph, on a handler that", :many_runs do
  posts = "SELECT * FROM posts"

  describe "keeps decisions in variables:" do
    sampled
    reveals "rank = case me.karma when 1 then :low when 2 then :middle when 3 then :high when 4 then :top end\n" \
            "me.team_id\nme.seen_at\nsecret if %i[middle top].include?(rank)", me, secret("karma IN (2, 4)")
    reveals "allowed = me.team_id && me.admin && me.karma > 1\nme.seen_at\nme.name.empty?\nsecret if allowed",
            me, secret("team_id IS NOT NULL AND admin AND karma > 1")
    reveals "barred = me.admin ? me.karma < 0 : false\nme.team_id\nme.seen_at\nsecret unless barred",
            me, secret("NOT admin OR karma >= 0")
    reveals "found = me.admin ? Post.find_by(pinned: true) : Post.find_by(published: true)\n" \
            "me.seen_at\nme.team_id\nfound.comments.load if found && found.score > 1", me,
            "SELECT posts.* FROM posts, users WHERE users.id = :MyUserId AND IIF(admin, pinned, published)",
            "SELECT comments.* FROM comments, posts, users WHERE users.id = :MyUserId AND post_id = posts.id AND " \
            "IIF(admin, pinned, published) AND score > 1"
  end

  describe "crashes unless it is shown the right row of a list:" do
    sampled
    reveals "Post.where(user_id: post.user_id).to_a.index(post) + 1\nme\nsecret if me.admin", posts,
            "SELECT users.* FROM users, posts WHERE users.id = :MyUserId",
            "SELECT notes.* FROM notes, users, posts WHERE users.id = :MyUserId AND admin" do |result|
      expect(result.warnings).not_to include(/crashed/)
    end
    reveals "own = Membership.where(user_id: my_id).to_a.find { _1.role == 'owner' }\nown.id\nsecret",
            "SELECT * FROM memberships WHERE user_id = :MyUserId",
            "SELECT notes.* FROM notes, memberships m WHERE m.user_id = :MyUserId AND role = 'owner'" do |result|
      expect(result.warnings).to include(/crashed with NoMethodError/)
    end
  end

  describe "tests a list for more names than a table has rows:" do
    sampled
    reveals "kinds = Note.where(user_id: my_id).pluck(:kind)\nfound = (1..12).select { kinds.include?(_1) }\n" \
            "Team.all.load if found.include?(2) && !found.include?(3)",
            "SELECT kind FROM notes WHERE user_id = :MyUserId",
            "SELECT * FROM teams WHERE EXISTS (SELECT 1 FROM notes WHERE user_id = :MyUserId AND kind = 2) AND " \
            "NOT EXISTS (SELECT 1 FROM notes WHERE user_id = :MyUserId AND kind = 3)"
  end

  describe "branches on rounded arithmetic that has a form for each way to it:" do
    sampled
    reveals "seen = me.seen_at or return\nlate = ((Time.current - seen) / 1.day).ceil\n" \
            "late += (1..40).find { me.karma == _1 }.to_i\nsecret if late > 2", me,
            secret("seen_at IS NOT NULL AND karma BETWEEN 3 AND 40 AND seen_at < :Now"),
            at_most: [me, secret("seen_at IS NOT NULL")] do |result|
      expect(result.runs).to be < 400
    end
  end

  describe "builds its SQL out of order:" do
    sampled
    blocked = "SELECT blocked_id FROM blocks, posts WHERE pinned AND blocks.user_id = :MyUserId"
    pinned = "SELECT id, user_id FROM posts WHERE pinned"
    reveals <<~'RUBY', blocked, pinned, <<~SQL, as: "tells equal values apart" do |result|
      _, author = Post.where(pinned: true).pick(:id, :user_id) || (return head(:ok))
      listed = "user_id IN (#{[my_id, *Block.where(user_id: my_id).pluck(:blocked_id)].join(",")})"
      Note.where("kind = #{author} AND #{listed}").load
    RUBY
      SELECT notes.* FROM notes, posts WHERE pinned AND kind = posts.user_id
        AND (notes.user_id = :MyUserId OR notes.user_id IN (#{blocked}))
    SQL
      expect(result.policy).not_to include("blocks_2")
    end
  end

  describe "builds its SQL well before it runs it:" do
    sampled
    later = "SELECT posts.* FROM posts, users WHERE users.id = :MyUserId"
    reveals <<~'RUBY', me, later, <<~SQL, as: "recognises a small value where large ones have stood" do |result|
      test = "kind = #{me.karma}"
      Post.all.load
      Note.where(test).load unless me.karma == 1 && me.admin
    RUBY
      SELECT notes.* FROM notes, users WHERE users.id = :MyUserId AND kind = karma AND NOT (karma = 1 AND admin)
    SQL
      expect(result.views.grep(/kind = 1/)).to be_empty
    end
  end

  describe "picks one of many constants by its decisions:" do
    sampled
    reveals "kind = (1..20).find { me.karma == _1 }\nNote.where(kind:).load if kind", me,
            "SELECT notes.* FROM notes, users WHERE users.id = :MyUserId AND kind = karma AND karma BETWEEN 1 AND 20"
  end
end
