# frozen_string_literal: true

RSpec.describe "A handler that reads several rows, or one row in several ways" do
  mine = "SELECT * FROM posts WHERE user_id = :MyUserId"
  notes = "SELECT * FROM notes"
  both = "SELECT notes.* FROM notes, posts a, posts b WHERE a.user_id = :MyUserId AND b.user_id = :MyUserId AND"

  { "posts.size > 1" => "a.id <> b.id",
    "posts.any?(&:published) && !posts.all?(&:published)" => "a.published AND NOT b.published",
    "posts.each_cons(2).any? { |a, b| a.pinned && b.published }" => "a.id <> b.id AND a.pinned AND b.published" }
    .each do |test, pair|
    reveals "posts = Post.where(user_id: my_id).to_a\nsecret if #{test}", mine, "#{both} #{pair}"
  end

  # One row passes either test and never both, and two rows reach no new code on the way. Three can make the sum too.
  reveals "scores = Post.where(user_id: my_id).map(&:score)\n" \
          "secret if scores.inject(0) { |sum, score| sum + score } == 5 && scores.all? { |score| score < 4 }",
          mine, "#{notes} WHERE (SELECT SUM(score) = 5 AND MAX(score) < 4 FROM posts WHERE user_id = :MyUserId)",
          at_most: [mine, "#{both} a.id <> b.id AND a.score < 4 AND b.score < 4"]

  reveals "Post.where(user_id: my_id).each_with_index { |post, index| post.comments.load if index > 0 }", mine,
          "SELECT comments.* FROM comments, posts a, posts b WHERE post_id = a.id AND a.id <> b.id AND " \
          "a.user_id = :MyUserId AND b.user_id = :MyUserId"

  reveals "Post.where(user_id: my_id).each { |post| post.comments.load if post.pinned }", mine,
          "SELECT * FROM comments WHERE post_id IN (SELECT id FROM posts WHERE user_id = :MyUserId AND pinned)"

  # One row lets the user in, and then every row is read.
  all_comments = "SELECT comments.* FROM comments, posts a, posts b WHERE post_id = a.id AND " \
                 "a.user_id = :MyUserId AND b.user_id = :MyUserId AND b.published"
  ["posts.each { |post| post.comments.load } if posts.any?(&:published)",
   "posts.each { |post| post.comments.load } if posts.first&.published",
   "posts.drop_while { |post| !post.published }.each { |post| post.comments.load }",
   "Comment.where(post_id: posts.map(&:id)).load if posts.any?(&:published)"].each do |reading|
    reveals "posts = Post.where(user_id: my_id).to_a\n#{reading}", mine, all_comments
  end

  reveals "posts = Post.where(user_id: my_id).to_a\n" \
          "Comment.where(post_id: posts.map(&:id)).pluck(:id, :body) if posts.any?(&:published)",
          mine, all_comments.sub("comments.*", "comments.id, body"), at_most: [mine, all_comments]

  reveals "posts = Post.where(user_id: my_id).to_a\n" \
          "Comment.where(post_id: posts.map(&:id), user_id: posts.map(&:score)).load",
          mine, all_comments.sub("b.published", "comments.user_id = b.score")

  for_admins = "SELECT comments.* FROM comments, posts, users WHERE post_id = posts.id AND " \
               "posts.user_id = :MyUserId AND users.id = :MyUserId AND admin"
  reveals <<~RUBY, PageExamples::ME, mine, all_comments, for_admins, as: "lets in by one row, unlike its longest runs"
    posts = Post.where(user_id: my_id).to_a
    @badge = [me.team_id, me.seen_at, me.karma > 1 && me.karma > 2 && me.karma > 3] if me.admin
    posts.each { |post| post.comments.load } if me.admin || posts.any?(&:published)
  RUBY

  pinned_comments = "#{all_comments} AND a.pinned"
  reveals <<~RUBY, mine, pinned_comments, as: "keeps the test that each row must pass" do |result|
    posts = Post.where(user_id: my_id).to_a
    posts.each { |post| post.comments.load if post.pinned } if posts.find(&:published)
  RUBY
    expect(result.policy).to include("Approximation: a test may be passed by any of the matching rows of posts")
  end

  reveals <<~RUBY, mine, "#{all_comments} AND b.score > 1", as: "keeps two tests that one row must pass"
    posts = Post.where(user_id: my_id).to_a
    posts.each { |post| post.comments.load } if posts.any? { |post| post.published && post.score > 1 }
  RUBY

  later_comments = all_comments.sub("b.published", "(a.published OR a.id <> b.id)")
  reveals <<~RUBY, mine, later_comments, as: "reads a later row although no row passes the test"
    Post.where(user_id: my_id).each_with_index { |post, index| post.comments.load if post.published || index > 0 }
  RUBY

  # Each test may be passed by another row.
  tests = { "post.published" => "published", "post.score > 2" => "score > 2",
            "post.state == 'open'" => "state = 'open'" }
  reveals "posts = Post.where(user_id: my_id).to_a\n" \
          "secret if #{tests.keys.map { "posts.any? { |post| #{_1} }" }.join(" && ")}", mine,
          "#{notes} WHERE #{tests.values.map { "EXISTS (#{mine} AND #{_1})" }.join(" AND ")}"

  reveals "secret if Post.where(user_id: my_id).map(&:state).tally['open'].to_i > 1", mine,
          "#{both} a.id <> b.id AND a.state = 'open' AND b.state = 'open'", at_most: [mine, notes]

  reveals "secret if Post.where(user_id: my_id).to_a.size == 1", mine,
          "#{notes} WHERE (SELECT COUNT(*) FROM posts WHERE user_id = :MyUserId) = 1",
          at_most: [mine, "#{notes} WHERE EXISTS (#{mine})"]

  reveals "[Block, Team].each { |model| model.all.load } if Post.where(user_id: my_id).to_a.size > 2", mine,
          *%w[blocks teams].map { |table| "SELECT * FROM #{table} WHERE EXISTS (#{mine})" } do |result|
    expect(result.warnings).to include(/more than two rows, so blocks is revealed whole/)
    expect(result.policy).to match(/Approximation: .*more than two rows/)
  end

  reveals "secret if Post.where(user_id: my_id).to_a.none?(&:published)", mine,
          "#{notes} WHERE NOT EXISTS (#{mine} AND published)"
  reveals "secret if Post.where(user_id: my_id).all? { _1.score > 2 }", mine,
          "#{notes} WHERE NOT EXISTS (#{mine} AND score <= 2)"

  reveals "secret if Post.where(user_id: my_id).to_a.select(&:published).empty?", mine,
          "#{notes} WHERE NOT EXISTS (#{mine} AND published)", at_most: [mine, notes] do |result|
    expect(result.policy).to include("Approximation: a test that may be about all the matching rows of posts")
  end

  reveals "secret if Post.where(user_id: my_id).to_a.any?(&:published)", mine,
          "#{notes} WHERE EXISTS (#{mine} AND published)" do |result|
    expect(result.policy).not_to include("Approximation")
  end

  # The policy must not show who has blocked the author of a published post.
  blockers = "SELECT 1 FROM blocks WHERE blocked_id = posts.user_id"
  reveals "post.comments.load if post.published || Block.exists?(blocked_id: post.user_id)",
          "SELECT * FROM posts", "SELECT id FROM posts WHERE NOT published AND EXISTS (#{blockers})",
          "SELECT comments.* FROM comments, posts WHERE post_id = posts.id AND (published OR EXISTS (#{blockers}))"

  # Nor may it show the comments of a closed post, although the question about them has the same answer either way.
  blocked = "Block.exists?(user_id: post.user_id)"
  closed = "state NOT IN ('open', 'draft') AND team_id IS NULL"
  commented = "NOT (#{closed}) AND posts.id IN (SELECT post_id FROM comments)"
  reveals "return head(:forbidden) unless %w[open draft].include?(post.state) || post.team_id || " \
          "(#{blocked} && false)\npost.comments.each { #{blocked} }",
          "SELECT * FROM posts", "SELECT comments.* FROM comments, posts WHERE post_id = posts.id AND NOT (#{closed})",
          "SELECT posts.id FROM posts, blocks WHERE blocks.user_id = posts.user_id AND (#{closed} OR #{commented})"

  visible = "(user_id = :MyUserId OR published)"
  reveals "found = Post.find_by(id: params[:id], user_id: my_id) || Post.find_by(id: params[:id], published: true)\n" \
          "found.comments.load if found&.pinned",
          "SELECT * FROM posts WHERE #{visible}",
          "SELECT * FROM comments WHERE post_id IN (SELECT id FROM posts WHERE #{visible} AND pinned)"

  own_teams = "SELECT team_id FROM memberships WHERE user_id = :MyUserId"
  reveals "team = Team.find_by(name: params[:q], open: true) ||\n" \
          "Team.where(id: Membership.where(user_id: my_id).select(:team_id)).find_by(id: params[:id])\n" \
          "Post.where(team_id: team.id).load if team",
          "SELECT * FROM teams WHERE id IN (#{own_teams})", "SELECT * FROM posts WHERE team_id IN (#{own_teams})",
          at_most: ["SELECT * FROM teams WHERE open", "SELECT * FROM teams WHERE id IN (#{own_teams})",
                    "SELECT * FROM posts WHERE team_id IN (SELECT id FROM teams WHERE open OR id IN (#{own_teams}))"]

  describe "by links that a constraint ties together," do
    tied = Pages.new("config/ote.rb" => <<~RUBY)
      Ote.configure do |config|
        config.contained "SELECT kind, user_id FROM notes", "SELECT id, user_id FROM posts"
        config.contained "SELECT post_id, user_id FROM comments", "SELECT id, user_id FROM posts"
      end
    RUBY
    tied.add("3.times.reduce(my_id) { |id| Post.find(Note.find_by!(user_id: id).kind).user_id }", name: "round")
    tied.add("Comment.where(hidden: false).each { |comment| comment.post.user }", name: "nullable")

    it "comes back to the row from which it started" do
      expect(tied["round"]).to have_attributes(status: "exhaustive", runs: be < 4)
      expect(tied["round"].views)
        .to include("SELECT * FROM notes WHERE user_id = :MyUserId").and have_attributes(size: 2)
    end

    it "does not, if a null frees a row from the constraint" do
      expect(tied["nullable"].views.grep(/users\.\*/)).to match [/users.id = posts.user_id/]
    end
  end
end
