# frozen_string_literal: true

RSpec.describe "A query that is assembled from optional cases", :many_runs do
  scope = <<~'RUBY'
    cases = []
    cases << "published" if me.admin
    cases << "id IN (SELECT post_id FROM comments WHERE hidden)" if me.team_id
    cases << "state = 'draft'" if me.karma > 1
    cases << "posts.user_id = #{my_id}" if me.seen_at
    cases << "score > 2" if me.name.empty?
    cases << "score = 0" if me.karma < 0
    visible = Post.where(cases.join(" OR ").presence || "1 = 0")
  RUBY
  visible = <<~SQL
    users.id = :MyUserId AND (admin AND published
      OR users.team_id IS NOT NULL AND posts.id IN (SELECT c.post_id FROM comments c WHERE c.hidden)
      OR karma > 1 AND state = 'draft' OR seen_at IS NOT NULL AND posts.user_id = users.id
      OR name = '' AND score > 2 OR karma < 0 AND score = 0)
  SQL
  posts = "SELECT posts.* FROM posts, users WHERE #{visible}"
  comments = "SELECT comments.* FROM comments, posts, users WHERE post_id = posts.id AND title NOTNULL AND #{visible}"
  # The other cases follow from a post's own columns.
  one_case = "SELECT post_id FROM comments, users WHERE users.id = :MyUserId AND team_id IS NOT NULL AND hidden"
  taken_apart = proc { |result| expect(result.warnings).to include(/assembled from optional cases/) }

  sampled
  reveals "#{scope}visible.each { _1.comments.load if _1.title }", me, posts, comments,
          at_most: [me, posts, comments, one_case],
          as: "keeps its cases in the views that follow one of its rows", &taken_apart
  reveals "#{scope}secret if !visible.find_by(id: params[:id]) && Post.exists?(params[:id])", me, posts,
          "SELECT notes.* FROM notes, posts, users WHERE users.id = :MyUserId AND (#{visible}) IS NOT TRUE",
          at_most: [me, posts, one_case, "SELECT posts.id FROM posts, users WHERE users.id = :MyUserId",
                    "SELECT notes.* FROM notes, posts, users WHERE users.id = :MyUserId"],
          as: "can be empty although its table has the row", &taken_apart
  joined = "SELECT memberships.team_id FROM memberships, users WHERE users.id = :MyUserId AND user_id = users.id"
  at_most = [me, joined, "SELECT * FROM posts", one_case, "SELECT * FROM teams"]
  reveals <<~RUBY, me, <<~SQL, at_most:, as: "can pass by one row of a list while a view reads another", &taken_apart
    ids = Membership.where(user_id: my_id).pluck(:team_id)
    #{scope.sub("cases = []", 'cases = ids.map { "team_id = #{_1}" }')}
    ids.each { Team.find(_1) } if visible.find_by(id: params[:id])
  RUBY
    SELECT teams.* FROM teams, memberships, memberships AS other, posts, users WHERE users.id = :MyUserId
      AND memberships.user_id = users.id AND teams.id = memberships.team_id
      AND other.user_id = users.id AND posts.team_id = other.team_id
  SQL
  reveals "#{scope}Note.where(kind: visible.maximum(:score)).load", me,
          "SELECT * FROM notes WHERE kind = (SELECT MAX(score) FROM posts, users WHERE #{visible})",
          at_most: [me, posts, one_case, secret("TRUE")], as: "gives no view an aggregate of other rows", &taken_apart
end
