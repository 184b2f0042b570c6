# frozen_string_literal: true

RSpec.describe "A policy, when it is enforced on a handler that writes" do
  models = {
    "Team" => "has_many :posts; has_many :memberships",
    "Membership" => "belongs_to :user; belongs_to :team",
    "Post" => "belongs_to :user; belongs_to :team, optional: true; has_many :comments",
    "Comment" => "belongs_to :post; belongs_to :user, optional: true; after_save { post.touch(:posted_at) }"
  }
  pages = Pages.new(**Requests.models(models))
  member = "member = Membership.find_by!(user_id: my_id, team_id: params[:id])"
  draft = "draft = Post.find_by!(id: params[:id], user_id: my_id, state: 'draft')"
  team = "Membership.find_by!(user_id: my_id, team_id: post.team_id)"

  ["#{member}; member.destroy!; member.team",
   "#{member}; member.destroy!; member.team.posts.first&.user",
   "#{member}; member.destroy!; Membership.where(team_id: member.team_id).first&.user",
   "#{member}; member.update!(role: 'member') if member.role == 'owner'; secret if member.saved_changes?",
   "#{member}; member.destroy!; member.team.posts.each { _1.comments.each(&:destroy!); _1.destroy! }",
   "#{draft}; draft.update!(state: 'open'); draft.reload.comments.load",
   "#{draft}; draft.comments.delete_all(:delete_all); draft.destroy!; draft.team",
   "#{team}; post.comments.create!(user_id: my_id, body: 'yes', hidden: false); post.comments.reload.first&.user",
   "#{team}; post.update!(team_id: nil); post.user",
   "own = Comment.find_by!(id: params[:id], user_id: my_id); own.update!(body: params[:q]); own.post.reload.team",
   "made = me.posts.create!(state: 'open', published: true, score: 0, posted_at: Time.now)
    made.comments.load; made.reload.user",
   "unless Block.exists?(user_id: my_id); Block.create!(user_id: my_id, blocked_id: my_id); secret; end"].each do |code|
    name = pages.add(code)

    it "allows #{code.split.join(" ")}" do
      policy = pages.app.summary.fetch(name).fetch("policy")
      outcome = pages.app.rake("ote:verify", "HANDLER=#{name}", "POLICY=#{policy}", "DATABASES=40")

      expect(outcome.status).to eq(0), "#{outcome.stdout}\n#{pages[name]}"
    end
  end
end
