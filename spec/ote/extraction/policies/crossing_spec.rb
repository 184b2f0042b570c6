# frozen_string_literal: true

RSpec.describe "A handler in which one row passes the check and another leads to a read", :many_runs do
  known = [PageExamples::ME, "SELECT * FROM memberships WHERE user_id = :MyUserId"]
  rows = "me\nrows = Membership.where(user_id: my_id).to_a"
  check = "return head(:forbidden) unless me.admin || rows.any? { _1.role == 'owner' }"
  # These make the longest runs those of an admin, so that no other probe starts from an owner's.
  padding = (1..4).map { "Note.where(kind: -#{_1}).load if me.admin" }.join("\n")
  behind = lambda do |table, condition|
    "SELECT #{table}.* FROM #{table}, memberships a, memberships b, users WHERE users.id = :MyUserId AND " \
      "a.user_id = users.id AND b.user_id = users.id AND (admin OR a.role = 'owner') AND #{condition}"
  end
  of_members = behind.call("posts", "b.role = 'member' AND posts.team_id = b.team_id")
  of_others = behind.call("posts", "b.role <> 'owner' AND posts.team_id = b.team_id AND karma > 1")
  searches = { "the prefix tree" => nil, "the flow graph" => "", "a large graph" => "config.large_graph = 10" }

  searches.each do |search, settings|
    describe "with #{search}" do
      sampled(settings) if settings

      reveals <<~RUBY, *known, of_members, as: "reads through a row with another value"
        #{rows}
        #{check}
        #{padding}
        rows.each { Post.where(team_id: _1.team_id).load if _1.role == "member" }
      RUBY

      reveals <<~RUBY, *known, behind.call("notes", "b.role = 'member'"), as: "reads because there is such a row"
        #{rows}
        #{check}
        #{padding}
        secret if rows.any? { _1.role == "member" }
      RUBY

      reveals <<~RUBY, *known, of_others, as: "reads through the rows that fail the check's test"
        #{rows}
        owners, others = rows.partition { _1.role == "owner" }
        return head(:forbidden) unless owners.any? || me.admin
        others.each { Post.where(team_id: _1.team_id).load } if me.karma > 1
      RUBY
    end
  end
end
