# frozen_string_literal: true

RSpec.describe "A policy, when it is enforced" do
  own = "Membership.where(user_id: my_id)"
  pages = Pages.new

  ["Post.where(user_id: my_id).order(:title).pluck(:id)",
   "Post.where(user_id: my_id).group(:title).order(Arel.sql('count(*) desc')).count",
   "secret if #{own}.count > 2",
   "secret if #{own}.count > me.karma",
   "secret if Comment.where(post_id: post.id).count >= 2",
   "secret if User.joins('JOIN memberships m ON m.user_id = users.id').where('m.user_id = ?', my_id).count > 1",
   "secret if User.where(id: my_id).sum(:karma) > 1",
   "User.where('LOWER(name) = ?', me.name.downcase).load",
   "secret if me.karma >= 1.5",
   "secret if me.karma.even?",
   "secret if 1 - me.karma.to_f > 0.5",
   "secret if me.seen_at&.today?",
   "Post.where(posted_at: Time.current.all_day).pluck(:id)",
   "Note.create!(user_id: my_id, kind: 1, body: 'new').reload"].each do |code|
    name = pages.add(code)

    it "allows #{code}" do
      policy = pages.app.summary.fetch(name).fetch("policy")
      outcome = pages.app.rake("ote:verify", "HANDLER=#{name}", "POLICY=#{policy}", "DATABASES=40")

      expect(outcome.status).to eq(0), "#{outcome.stdout}\n#{pages[name]}"
    end
  end
end
