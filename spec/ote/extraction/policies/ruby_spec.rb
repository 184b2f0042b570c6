# frozen_string_literal: true

RSpec.describe "Ruby as applications write it", :many_runs do
  my_teams = "SELECT team_id FROM memberships WHERE user_id = :MyUserId"
  posts = "SELECT * FROM posts"
  after_post = ->(view) { "#{view} AND EXISTS (#{posts})" }
  on_post = ->(condition) { "SELECT comments.* FROM comments, posts WHERE post_id = posts.id AND (#{condition})" }

  # Lookups.
  opens "{ 1 => true, 2 => false, 3 => true }[me.karma]", "karma IN (1, 3)"
  opens '{ "ann" => true }.fetch(me.name, false)', "name = 'ann'"
  opens "{ ann: true }.with_indifferent_access[me.name]", "name = 'ann'"
  opens "{ me.karma => true }[2]", "karma = 2"
  opens "{ ['ann', 2] => true, ['bob', 0] => true }[[me.name, me.karma]]",
        "name = 'ann' AND karma = 2 OR name = 'bob' AND karma = 0"
  opens "{ [:seen, me.karma] => true }.key?([:seen, 2])", "karma = 2"
  opens "Set[[1, :open]].include?([me.karma, :open])", "karma = 1"
  opens "Set[1, 4].include?(me.karma)", "karma IN (1, 4)"
  opens "Set[me.karma].include?(2)", "karma = 2"
  opens "Set[1, 4].intersect?(Set[me.karma])", "karma IN (1, 4)"
  opens "Set[me.karma] <= Set[1, 4]", "karma IN (1, 4)"
  opens "(Set[1, 4] - [me.karma]).one?", "karma IN (1, 4)"
  opens "Set[me.karma] == Set[2]", "karma = 2"
  opens "(Set[2] | Set[me.karma]).one?", "karma = 2"
  opens "{ me.karma => true } <= { 1 => true, 4 => true }", "karma IN (1, 4)"
  opens "!Set[2].add?(me.karma)", "karma = 2"
  opens "case me.name when Set['ann', 'bob'] then true end", "name IN ('ann', 'bob')"
  opens "me.name.in?(%w[ann bob])", "name IN ('ann', 'bob')"
  opens "([me.karma] & [1, 2]).any?", "karma IN (1, 2)"
  opens "([me.name] - %w[ann bob]).empty?", "name IN ('ann', 'bob')"
  opens "[me.karma, 2].uniq.one?", "karma = 2"
  opens 'case me.name when "ann", "bob" then true end', "name IN ('ann', 'bob')"
  opens "case me.karma when 0 then true when 2..3 then true end", "karma IN (0, 2, 3)"
  opens "(1..3).include?(me.karma)", "karma BETWEEN 1 AND 3"
  ["Membership.where(user_id: my_id).pluck(:team_id).include?(post.team_id)",
   "Membership.where(user_id: my_id).pluck(:team_id).to_set.include?(post.team_id)",
   "Membership.where(user_id: my_id).select(:team_id).index_by(&:team_id)[post.team_id]",
   "Membership.where(user_id: my_id).select(:team_id).group_by(&:team_id).key?(post.team_id)"].each do |test|
    reveals "post\npost.comments.load if #{test}", posts, after_post[my_teams],
            on_post["posts.team_id IN (#{my_teams})"]
  end
  reveals <<~'RUBY', posts, after_post[my_teams], on_post["posts.user_id = :MyUserId AND team_id IN (#{my_teams})"]
    post
    seen = {}
    Membership.where(user_id: my_id).pluck(:team_id).each { |team| seen["u#{my_id}/t#{team}"] = true }
    post.comments.load if seen["u#{post.user_id}/t#{post.team_id}"]
  RUBY
  opens %({ "role_ann" => true }["role_\#{me.name}"]), "name = 'ann'"
  reveals "post.comments.load if [me].include?(post.user)",
          me, "#{posts} WHERE EXISTS (#{me})", on_post["posts.user_id = :MyUserId"],
          at_most: [posts, "SELECT * FROM users", on_post["posts.user_id = :MyUserId"]]
  blocked = "SELECT blocked_id FROM blocks WHERE user_id = :MyUserId"
  reveals "post\npost.comments.load unless Block.where(user_id: my_id).pluck(:blocked_id).include?(post.user_id)",
          posts, after_post[blocked], on_post["posts.user_id NOT IN (#{blocked})"]

  # Round trips.
  reveals "Note.where(user_id: my_id.to_s.to_i).load", "SELECT * FROM notes WHERE user_id = :MyUserId"
  reveals "Note.where(user_id: params[:id]).load if params[:id].to_i == my_id",
          "SELECT * FROM notes WHERE user_id = :MyUserId"
  reveals "Note.where(user_id: params[:id]).load if params[:id] == my_id.to_s",
          "SELECT * FROM notes WHERE user_id = :MyUserId"
  reveals "Note.where(user_id: params[:id]).load if Integer(params[:id]) == my_id",
          "SELECT * FROM notes WHERE user_id = :MyUserId"
  opens 'me.karma.to_s == "2"', "karma = 2"
  opens %("\#{me.karma}" == "2"), "karma = 2"
  opens %("\#{me.name}" == "ann"), "name = 'ann'"
  opens 'me.name + "_page" == "admin" || me.karma == 2', "karma = 2"
  opens "(me.name + me.name).empty?", "name = ''"

  # Arithmetic.
  opens "me.karma * 2 + 1 > 5", "karma > 2"
  opens "3 - me.karma >= 2", "karma <= 1"
  opens "me.karma / 2 == -1", "karma IN (-2, -1)"
  opens "me.karma % 3 == 2", "karma IN (-1, 2)"
  opens "me.karma.odd?", "karma % 2 <> 0"
  opens "me.karma.abs == 3", "karma IN (-3, 3)"
  opens "me.karma.between?(1, 2)", "karma IN (1, 2)"
  opens "[me.karma, 2].max == 2", "karma <= 2"
  opens "2 < me.karma.to_f", "karma > 2"
  opens "1 - me.karma.to_f > 0.5", "karma <= 0"
  opens "[me.karma.to_f, 0].max > 1.5", "karma > 1"
  opens "[me.karma, 1].sum > 3", "karma > 2"
  opens "me.karma > 1.5", "karma >= 2"
  opens "1.5 < me.karma", "karma >= 2"
  opens "me.seen_at&.>(2.days.ago)", "seen_at > datetime(:Now, '-2 days')"
  opens "me.seen_at && me.seen_at + 1.hour < Time.current", "seen_at < datetime(:Now, '-1 hours')"
  opens "me.seen_at && Time.current - me.seen_at < 1.day", "seen_at > datetime(:Now, '-1 days')"
  opens "me.seen_at && Time.current - me.seen_at + 3600 <= 0", "seen_at >= datetime(:Now, '+1 hours')"
  opens "me.seen_at&.future?", "seen_at > :Now"
  opens "me.seen_at && (Time.current - me.seen_at) / 1.hour > 24", "seen_at < datetime(:Now, '-1 days')"
  reveals "me\nsecret if me.seen_at && ((Time.current - me.seen_at) / 1.day).ceil == 2", me,
          secret("seen_at < datetime(:Now, '-1 days') AND seen_at >= datetime(:Now, '-2 days')"),
          at_most: [me, secret("seen_at IS NOT NULL")]
  reveals "seen = me.seen_at&.in_time_zone('London')\nsecret if seen && me.karma > seen.utc_offset", me,
          secret("seen_at IS NOT NULL") do |result|
    expect(result.policy).to include("utc_offset")
  end
  opens "me.seen_at&.today?", "date(seen_at) = date(:Now)"
  opens "me.seen_at && me.seen_at.to_date < Date.current - 1", "date(seen_at) < date(:Now, '-1 days')"
  opens "me.seen_at && me.seen_at > me.karma.days.ago", "seen_at > datetime(:Now, -karma || ' days')"

  # Blanks and nulls.
  reveals "post.comments.load if post.title.blank?", posts, on_post["title IS NULL OR TRIM(title) = ''"]
  reveals "post.comments.load if post.title.presence", posts, on_post["TRIM(title) <> ''"]
  reveals "post.comments.load if post.title?", posts, on_post["TRIM(title) <> ''"]
  reveals "post.comments.load unless post.pinned", posts, on_post["pinned IS NOT 1"]
  reveals 'post.comments.load if post.title != "ann"', posts, on_post["title IS NOT 'ann'"]
  reveals "post.comments.load if post.team_id == me.team_id",
          posts, after_post[me], on_post["EXISTS (#{me} AND users.team_id IS posts.team_id)"]
  opens "me.name.empty?", "name = ''"
  opens "me.team_id.to_i.zero?", "team_id IS NULL"
  opens "me.karma_before_type_cast == 2", "karma = 2"
  opens "me.karma_for_database == 2", "karma = 2"
  reveals %(Note.where("body LIKE ?", "%\#{params[:id]}%").where(kind: 1).load), "SELECT * FROM notes WHERE kind = 1"
  opens "me.karma?", "karma <> 0"
end
