# frozen_string_literal: true

RSpec.describe "A handler that", :many_runs do
  me = PageExamples::ME

  describe "writes during a GET:" do
    reveals "me.update!(seen_at: Time.current)\nsecret if me.admin", me, secret("admin")
    changes "me.update!(seen_at: Time.current)", "UPDATE users SET seen_at = :Now WHERE id = :MyUserId"
    reveals "me.touch(:seen_at) if me.seen_at.nil?\nsecret if me.reload.karma > 1", me, secret("karma > 1")
    reveals "me.increment!(:karma)\nsecret if me.karma > 2", me, secret("karma > 1")
    reveals "me.increment!(:karma)\nsecret if me.reload.karma == 2", me, secret("karma = 1"), at_most: [me, secret("1")]
    reveals "Block.where(user_id: my_id).delete_all\nsecret if me.admin", me, secret("admin")
    reveals "Block.find_or_create_by!(user_id: me.id, blocked_id: me.id)\nsecret if me.admin",
            me, secret("admin"), "SELECT * FROM blocks WHERE user_id = :MyUserId AND blocked_id = user_id"
    changes "Block.find_or_create_by!(user_id: me.id, blocked_id: me.id)", /\AINSERT INTO blocks /
    reveals "own = Team.create!(name: 'new', open: true)\nPost.where(team_id: own.id).load\nme", me
    reveals "block = Block.create!(user_id: me.id, blocked_id: post.user_id)\n" \
            "secret if Block.exists?(id: block.id, blocked_id: my_id)",
            me, "SELECT posts.* FROM posts, users WHERE users.id = :MyUserId",
            "SELECT notes.* FROM notes, posts WHERE posts.user_id = :MyUserId"
    reveals "id = Block.create!(user_id: me.id, blocked_id: me.id).id\n" \
            "Note.where(user_id: Block.find(id).user_id).load",
            me, "SELECT * FROM notes WHERE user_id = :MyUserId"
  end

  describe "saves a row that has validations:" do
    pages("app/models/user.rb" => <<~'RUBY', "config/initializers/stamp.rb" => <<~RUBY2)
      class User < ActiveRecord::Base
        validates :name, format: /\Aa/, exclusion: %w[ann]
        validate { errors.add(:karma) if karma == 3 }
        before_validation { self.name = name.strip }
      end
    RUBY
      eval("def overdue?(time) = time.to_i < 1.hour.ago.to_i", TOPLEVEL_BINDING, "/gems/stamp.rb")
      eval('def page(n) = n < 1 ? raise(RangeError, "bad " + n.inspect) : n', TOPLEVEL_BINDING, "/gems/page.rb")
    RUBY2

    reveals "me.update!(seen_at: Time.current)\nsecret", me, secret("1") do |result|
      expect(result.warnings).to include(/save! is taken to find the unchanged columns valid/)
    end
    reveals "me.karma += 1\nme.save!\nsecret", me, secret("karma <> 2")
    opens "(page(me.karma) rescue nil)", "karma >= 1"
    opens "overdue?(me.seen_at)", "seen_at IS NULL OR seen_at < datetime(:Now, '-1 hours')"
  end

  describe "needs a row that the constraints promise:" do
    pages("config/ote.rb" => %(Ote.configure { _1.contained "SELECT 'red'", "SELECT name FROM teams" }))
    reveals "secret unless Team.exists?(name: 'red')\nme", me, at_most: [me, "SELECT 1 FROM teams WHERE name = 'red'"]
  end

  describe "depends on a value that is not traced" do
    pages = Pages.new
    pages.add("me\nsecret if Note.exists?(body: SecureRandom.hex) || me.admin", name: "random")
    pages.add(<<~'RUBY', name: "spelling")
      spelt = (@@calls = (defined?(@@calls) ? @@calls : 0) + 1) == 40 ? my_id : ""
      me
      secret if Note.exists?(body: "a#{spelt}f#{SecureRandom.hex}") || me.admin
    RUBY
    pages.add(<<~'RUBY', name: "joined")
      me
      secret if Note.exists?(body: "#{my_id}-#{SecureRandom.hex}") || me.admin
    RUBY
    pages.add("me\nloop { break unless Note.exists?(body: SecureRandom.hex.reverse) }\nTeam.all.load", name: "retrying")
    pages.add("me.team_id\npost.pinned\nsecret if post.published && rand < 0.5", name: "chance")
    draws = %w[rand Kernel.rand(2) Random.rand Random.new.rand [1].sample [1].shuffle(random:Random) [1].shuffle!
               Random.random_number SecureRandom.rand(2) SecureRandom.random_number(2)]
    pages.add("me\n#{draws.join("\n")}", name: "drawing")
    pages.add("digits = me.karma.digits.sum rescue 0\n" \
              "post.score > digits * 100 + post.score.abs.digits.first ? secret : Team.all.load\n" \
              "Block.all.load if me.admin", name: "drifting")

    { "random" => "a random value", "spelling" => "random text that once has an id in it",
      "joined" => "text that joins an id and a random value" }.each do |name, value|
      it "leaves #{value} out of its views, and marks them" do
        expect(pages[name]).to have_attributes(status: "sampled", warnings: include(/constant that changes/))
        expect(pages[name].views).to contain_exactly(me, "SELECT notes.* FROM users, notes WHERE users.id = :MyUserId")
        expect(pages[name].policy).to include("a computation that is not traced")
      end
    end

    it "ends a loop that draws until a token is free" do
      expect(pages["retrying"])
        .to have_attributes(status: "sampled",
                            views: include(/FROM users, notes/,
                                           /teams.\* FROM users, teams WHERE [^A]*\z/))
    end

    it "blames no decision for what comes by chance" do
      expect(pages["chance"].views.grep(/notes/)).to match [/published/]
      expect(pages["chance"].views.grep(/notes/).grep(/pinned|team_id/)).to be_empty
      expect(pages["chance"].policy).to include("not traced")
    end

    it "is not called exhaustive if it draws at random, even when its runs agree" do
      expect(pages["drawing"].status).to eq "sampled"
      expect(pages["drawing"].warnings.grep(/drawing_controller.rb:\d+: draws at random/).size).to eq draws.size
    end

    it "finishes, with no generated constant in its views, and marks them" do
      expect(pages["drifting"]).to have_attributes(status: "exhaustive", views: include(/FROM.* notes/, /FROM.* teams/))
      expect(pages["drifting"].views.grep(/score [<>]/)).to be_empty
      expect(pages["drifting"].policy).to include("a condition on the result of digits is left out")
    end
  end

  describe "crashes inside one of Ote's hooks" do
    pages = Pages.new("config/initializers/fault.rb" => <<~RUBY)
      class Faulty
        class_eval "def self.call = Ote::Tracing.run && nil.upcase", File.join(Ote::Source::OTE, "tracing/faulty.rb")
      end
    RUBY
    pages.add("Faulty.call.then { secret } if me.admin", name: "ours")
    pages.add("me.karma.divmod(0) if me.admin", name: "theirs")

    it "is partial, unless the same input crashes without them too" do
      expect(pages["ours"]).to have_attributes(status: "partial",
                                               warnings: start_with(/ours_controller.rb:3: .*fault in Ote/))
      expect(pages["theirs"]).to have_attributes(status: "exhaustive", warnings: include(/crashed with ZeroDivision/))
    end
  end

  describe "cannot be finished" do
    pages = Pages.new("db/policy.sql" => "-- old\n", "config/ote.rb" => <<~RUBY)
      Ote.configure { |config| config.max_runs = 20 }
    RUBY
    pages.add("me\n8.times { |n| Note.where(kind: n).load }\nTeam.count if me.admin", name: "wide")
    pages.add("Team.where(open: true).load\nsql.select_all(<<~SQL)\n" \
              "WITH RECURSIVE r(n) AS (SELECT id FROM notes UNION SELECT n FROM r) SELECT n FROM r\nSQL",
              name: "unparsable")
    pages.add("post.title.upcase\npost.comments.load", name: "untitled")
    pages.add("secret\nraise 'always'", name: "broken")
    pages.add("loop { secret rescue nil } if me.admin", name: "endless")
    pages.add("secret if (@@calls = (defined?(@@calls) ? @@calls : 0) + 1).even?\nme", name: "erratic")

    it "keeps its views when the runs are spent, and names the branches that multiplied" do
      expect(pages["wide"]).to have_attributes(status: "partial", runs: 20, views: include(me, /notes/))
      expect(pages["wide"].warnings.first).to match(%r{max_runs .* at app/controllers/wide_controller.rb:4 })
    end

    it "reveals the whole table for a query that is not understood, and says where it is" do
      expect(pages["unparsable"]).to have_attributes(status: "partial", views: include("SELECT * FROM notes", /open/))
      expect(pages["unparsable"].warnings).to include(/unparsable_controller.rb:4: a query was not understood/)
      expect(pages["unparsable"].policy).to include("not understood")
    end

    it "lists a crash with a constraint that rules it out" do
      crash = pages["untitled"].warnings.grep(/untitled_controller.rb:3: crashed with NoMethodError/).first
      mended = Pages.new("config/ote.rb" => "Ote.configure { |config| #{crash[/config\.\w+ .*(?=\)\z)/]} }")
      name = mended.add("post.title.upcase\npost.comments.load")

      expect(pages["untitled"].views).to include(/comments.*title IS NOT NULL/m)
      expect(mended[name]).to have_attributes(status: "exhaustive", warnings: [])
    end

    it "ends a run that never stops making queries, and says where" do
      expect(pages["endless"].warnings).to include(/_controller.rb:\d+: crashed with Ote::Runaway: .* 1000 queries/)
    end

    it("fails if every run crashes") {
      expect(pages["broken"]).to have_attributes(status: "failed", warnings: include(/always/))
    }

    it "is not called exhaustive when it depends on something untraced" do
      expect(pages["erratic"].status).not_to eq "exhaustive"
    end

    it "exits with 3 and leaves the policy alone" do
      expect([pages.outcome.status, pages.app.read("db/policy.sql")]).to eq [3, "-- old\n"]
    end

    it "stops when its time is spent" do
      slow = Pages.new("config/ote.rb" => "Ote.configure { |config| config.max_seconds = 1 }")
      name = slow.add("8.times { |n| Note.where(kind: n).load }\nsleep 0.2")

      expect(slow[name]).to have_attributes(status: "partial", warnings: include(/\Amax_seconds ran out/))
    end
  end
end
