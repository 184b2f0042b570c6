# frozen_string_literal: true

RSpec.describe "SQL as applications write it", :many_runs do
  my_notes = "SELECT * FROM notes WHERE user_id = :MyUserId"
  my_posts = "SELECT * FROM posts WHERE user_id = :MyUserId"
  my_teams = "SELECT team_id FROM memberships WHERE user_id = :MyUserId"
  my_blocks = "SELECT blocked_id FROM blocks WHERE user_id = :MyUserId"
  my_comments = "SELECT comments.* FROM comments, posts WHERE post_id = posts.id AND posts.user_id = :MyUserId"

  # Interpolated values.
  reveals %[Note.where("user_id = \#{my_id}").load], my_notes
  reveals %[Note.where("user_id = ? AND kind = 2", my_id).load], "#{my_notes} AND kind = 2"
  reveals %[Note.where(format("user_id = %d", my_id)).load], my_notes
  reveals %[Note.where("user_id IN (\#{[my_id, 3].join(",")})").load], "#{my_notes} OR user_id = 3"
  reveals %[Note.where("kind = \#{me.karma} AND user_id = \#{me.id}").load], me,
          secret("kind = karma AND user_id = users.id")
  reveals %[Note.where("kind = \#{me.karma} AND user_id = 2").load if me.karma == 2],
          me, secret("kind = 2 AND karma = 2 AND user_id = 2")
  reveals %[Note.where("kind = 2 AND user_id = \#{me.karma}").load], me, secret("kind = 2 AND user_id = karma")
  # A row is found only if the two values are equal.
  reveals %[both = "kind = \#{me.karma} AND kind = \#{post.score}"\nUser.find(my_id)\nNote.where(both).load],
          me, "SELECT posts.* FROM posts, users WHERE users.id = :MyUserId",
          "SELECT notes.* FROM notes, users, posts WHERE users.id = :MyUserId AND kind = karma AND kind = score"
  reveals %[Post.where("title = '\#{me.name}'").load],
          me, "SELECT posts.* FROM posts, users WHERE users.id = :MyUserId AND title = name"
  reveals %[Post.where("title = \#{sql.quote(params[:q])} AND published").load],
          "SELECT * FROM posts WHERE published AND title IS NOT NULL"
  reveals %[sql.select_all("SELECT id, body FROM notes WHERE user_id = \#{my_id}").to_a],
          "SELECT id, body FROM notes WHERE user_id = :MyUserId"
  reveals %[secret if sql.select_value("SELECT karma FROM users WHERE id = \#{my_id}").to_i > 2],
          "SELECT karma FROM users WHERE id = :MyUserId", secret("karma > 2")
  reveals %[sql.execute("SELECT * FROM notes WHERE user_id = \#{my_id}")], my_notes
  reveals %[Note.find_by_sql(["SELECT * FROM notes WHERE user_id = :id", { id: my_id }])], my_notes

  # OR, lists and subqueries.
  reveals "Post.where(user_id: my_id).or(Post.where(published: true)).load", "#{my_posts} OR published"
  reveals "Post.where(state: %w[open closed], pinned: [false, nil]).load",
          "SELECT * FROM posts WHERE state <> 'draft' AND pinned IS NOT 1"
  reveals "Post.where.not(pinned: true).load", "SELECT * FROM posts WHERE pinned = 0"
  reveals "Post.where(team_id: Membership.where(user_id: my_id).select(:team_id)).load",
          "SELECT * FROM posts WHERE team_id IN (#{my_teams})"
  reveals "Post.where(team_id: Membership.where(user_id: my_id).pluck(:team_id)).load",
          my_teams, "SELECT * FROM posts WHERE team_id IN (#{my_teams})"
  reveals %[Post.where("EXISTS (SELECT 1 FROM comments c WHERE post_id = posts.id AND c.user_id = ?)", my_id).load],
          "SELECT * FROM posts WHERE id IN (SELECT post_id FROM comments WHERE user_id = :MyUserId)"
  reveals "Post.where.not(user_id: Block.where(user_id: my_id).select(:blocked_id)).load",
          "SELECT * FROM posts WHERE user_id NOT IN (#{my_blocks})"
  reveals "Team.where.not(id: Post.select(:team_id)).load",
          "SELECT * FROM teams WHERE id NOT IN (SELECT team_id FROM posts)"
  reveals "Post.where.not(user_id: Block.where(user_id: my_id).pluck(:blocked_id)).load",
          my_blocks, "SELECT * FROM posts WHERE user_id NOT IN (#{my_blocks})",
          at_most: [my_blocks, "SELECT * FROM posts"]
  reveals "secret unless Block.exists?(blocked_id: my_id)",
          "SELECT 1 FROM blocks WHERE blocked_id = :MyUserId",
          "SELECT * FROM notes WHERE NOT EXISTS (SELECT 1 FROM blocks WHERE blocked_id = :MyUserId)"
  reveals %[Post.find_by_sql(["SELECT * FROM posts WHERE user_id = ? UNION SELECT * FROM posts WHERE pinned", my_id])],
          "#{my_posts} OR pinned"
  reveals "Post.where(published: true).distinct.pluck(:state)", "SELECT state FROM posts WHERE published"

  # Joins.
  chain = "SELECT posts.id, users.name, teams.name FROM posts LEFT JOIN comments ON post_id = posts.id " \
          "LEFT JOIN users ON users.id = comments.user_id LEFT JOIN teams ON teams.id = users.team_id WHERE published"
  reveals %[Post.left_joins(comments: { user: :team }).where(published: true).pluck(:id, "users.name", "teams.name")],
          chain
  reveals "Post.where.missing(:comments).load", "SELECT * FROM posts WHERE id NOT IN (SELECT post_id FROM comments)"
  reveals "Post.eager_load(:comments).where(user_id: my_id).load", my_posts, my_comments
  reveals "Post.preload(:comments).where(user_id: my_id).load", my_posts, my_comments
  reveals "Post.eager_load(:comments).where(user_id: my_id).limit(5).load", my_posts, my_comments
  reveals "Post.eager_load(:team).where(user_id: my_id).each { |own| secret if own.team&.open }",
          my_posts, "SELECT teams.* FROM teams, posts WHERE team_id = teams.id AND user_id = :MyUserId",
          "SELECT notes.* FROM notes, teams, posts WHERE team_id = teams.id AND posts.user_id = :MyUserId AND open"
  reveals "me.teams.load", me, "SELECT * FROM teams WHERE id IN (#{my_teams})"

  # What feeds an aggregate or orders a LIMIT is revealed, and no other column.
  scores = "SELECT id, score FROM posts WHERE user_id = :MyUserId"
  reveals "Post.where(user_id: my_id).count", "SELECT COUNT(*) FROM (#{my_posts})",
          at_most: ["SELECT id FROM (#{scores})"]
  { sum: "SUM", minimum: "MIN", maximum: "MAX", average: "AVG" }.each do |method, function|
    reveals "Post.where(user_id: my_id).#{method}(:score)", "SELECT #{function}(score) FROM (#{scores})",
            at_most: [scores]
  end
  reveals "Post.where(user_id: my_id).group(:score).count", "SELECT score, COUNT(*) FROM (#{scores}) GROUP BY score",
          at_most: [scores]
  reveals %[Post.group(:user_id).having("COUNT(*) > 1").pluck(:user_id)],
          "SELECT user_id FROM posts GROUP BY user_id HAVING COUNT(*) > 1", at_most: ["SELECT id, user_id FROM posts"]
  reveals "Post.where(user_id: my_id).limit(2).count", "SELECT COUNT(*) FROM (#{my_posts} LIMIT 2)",
          at_most: ["SELECT id FROM (#{scores})"]
  reveals "Post.from(Post.where(user_id: my_id).select(:score).distinct).count",
          "SELECT COUNT(DISTINCT score) FROM (#{scores})", at_most: [scores]
  reveals "secret if User.where(id: my_id).count > 1", "SELECT id FROM users WHERE id = :MyUserId" do |result|
    expect(result.policy).not_to include("notes")
  end
  reveals "secret if Post.where(user_id: my_id).count > 1",
          "SELECT COUNT(*) FROM (#{scores})", "SELECT * FROM notes WHERE (SELECT COUNT(*) FROM (#{scores})) > 1",
          at_most: ["SELECT id FROM (#{scores})", "SELECT * FROM notes WHERE (SELECT COUNT(*) FROM (#{scores})) > 1"]
  reveals "Post.where(user_id: my_id).order(score: :desc).limit(1).offset(1).pluck(:id)",
          "SELECT id FROM (#{scores}) ORDER BY score DESC LIMIT 1 OFFSET 1", at_most: [scores]
  reveals "Post.where(published: true).order(:id).limit(10).offset(params[:id].to_i * 10).load",
          "SELECT * FROM posts WHERE published"
  reveals "Post.where(user_id: my_id).find_each { |own| own.comments.load }", my_posts, my_comments

  # Text and time.
  reveals %[User.where("LOWER(name) = ?", "ann").load], "SELECT * FROM users WHERE name IN ('ann', 'Ann')"
  reveals %[User.where("LOWER(name) = ?", me.name.downcase).load],
          "SELECT users.* FROM users, users me WHERE me.id = :MyUserId AND LOWER(users.name) = LOWER(me.name)"
  reveals %[Post.where("state LIKE 'o%'").load], "SELECT * FROM posts WHERE state = 'open'"
  reveals %[Post.where(published: true).where("state LIKE ?", "%\#{params[:q]}%").pluck(:id)],
          "SELECT id, state FROM posts WHERE published"
  reveals %[Post.where("posted_at > ?", 2.days.ago).load],
          "SELECT * FROM posts WHERE posted_at > datetime(:Now, '-2 days')"
  reveals "Post.where(posted_at: 1.week.ago..Time.current).load",
          "SELECT * FROM posts WHERE posted_at BETWEEN datetime(:Now, '-7 days') AND :Now"
  reveals %[Post.where("posted_at <= '\#{Time.now.utc.strftime("%F %T")}'").load],
          "SELECT * FROM posts WHERE posted_at <= :Now"
  reveals %[Post.where("datetime(posted_at, '+1 hours') > CURRENT_TIMESTAMP").load],
          "SELECT * FROM posts WHERE posted_at > datetime(:Now, '-1 hours')"
  reveals "Post.where(posted_at: Time.current.beginning_of_day..).load",
          "SELECT * FROM posts WHERE posted_at >= date(:Now)", at_most: ["SELECT * FROM posts"] do |result|
    expect(result.views.join).not_to include("2030")
  end
end
