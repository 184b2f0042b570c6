# frozen_string_literal: true

RSpec.describe "A handler's inputs" do
  my_notes = "SELECT * FROM notes WHERE user_id = :MyUserId"
  kind = ->(number) { "SELECT * FROM notes WHERE kind = #{number}" }

  models = { "app/models/setting.rb" => "class Setting < ActiveRecord::Base; end",
             **Requests.models("Role" => Requests.serialize(:permissions, Array)) }
  pages(**models, more_schema: <<~SCHEMA, "config/ote.rb" => <<~CONFIG)
    create_table(:settings) { |t| t.string :name; t.string :value }
    create_table(:roles) { |t| t.integer :user_id, null: false; t.text :permissions; t.json :options }
  SCHEMA
    Ote.configure do |config|
      config.values Role, :permissions, [[], [:read], %i[read write]]
      config.values Post, :state, %w[open draft closed]
      config.rows Setting, [{ name: "theme", value: "dark" }, { name: "public", value: "1" }, { name: "open", value: "0" }]
    end
  CONFIG

  reveals "Note.where(user_id: params[:note][:owner]).load if params[:note][:owner] == my_id", my_notes,
          request: "post path, params: { note: { owner: ote.param(:owner, :integer) } }, as: :json"
  reveals "Note.where(user_id: params[:owners], kind: 1).load", kind[1],
          request: "post path, params: { owners: [ote.param(:a, :integer), ote.param(:b, :integer)] }, as: :json"
  reveals 'Note.where(kind: 2).load if params[:all] == true && params[:word] == "please"', kind[2],
          request: "post path, params: { all: ote.param(:all, :boolean), word: ote.param(:word) }, as: :json"
  reveals 'Note.where(kind: 3).load if JSON.parse(request.raw_post)["word"] == "please"', kind[3],
          request: "post path, params: { word: ote.param(:word) }, as: :json"
  reveals "Note.where(kind: stale?(etag: my_id) ? 1 : 2).load\nreturn if performed?", kind[1], kind[2]
  changes "Role.find_by!(user_id: my_id).update!(params.require(:role).permit(options: {}))",
          "UPDATE roles SET options = :Any WHERE user_id = :MyUserId"
  reveals 'Note.where(kind: 4).load if params[:slug] == "all"', kind[4], request: %(get "\#{path}/\#{ote.param(:slug)}")
  reveals 'Note.where(kind: 1, body: params.permit(:q).to_h["q"]).load', kind[1]
  reveals "Note.where(kind: params[:kind]).load", kind[1], kind[3],
          request: "get path, params: { kind: ote.param(:kind, :integer, one_of: [1, 3]) }"
  reveals "Note.where(kind: params.fetch(:kind, 4)).load", kind[2], kind[4],
          request: "get path, params: { kind: ote.param(:kind, :integer, one_of: [2], optional: true) }.compact"
  reveals "Note.where(params[:body] ? { kind: 1, body: params[:body] } : { kind: 2 }).load", kind[1], kind[2],
          request: "get path, params: { body: ote.param(:body, optional: true) }.compact"
  reveals "Post.where(team_id: session[:team_id], user_id: my_id).load",
          "SELECT * FROM posts WHERE team_id = :TeamId AND user_id = :MyUserId",
          request: "ote.session(team_id: ote.context(:TeamId, :integer)); get path"
  reveals "secret if session[:admin]", me, secret("admin"),
          request: "ote.session(admin: ote.user(User).admin); get path"

  reveals "Note.where(body: params[:id].to_s).pluck(:id)", "SELECT id, body FROM notes"

  # Listed values and fixed rows.
  reveals "post.comments.load if post.state.to_sym == :draft",
          "SELECT * FROM posts", "SELECT comments.* FROM comments, posts WHERE post_id = posts.id AND state = 'draft'"
  own = pages
  own.add("secret if Role.find_by!(user_id: my_id).permissions.include?(:write)", name: "listed")
  own.add('secret if Role.find_by!(user_id: my_id).options&.fetch("all", false)', name: "unlisted")
  own.add(<<~RUBY, name: "fixed")
    Note.where(kind: 1).load if Setting.all.to_h { [_1.name, _1.value] }["public"] == "1"
    Note.where(kind: 2).load if Setting.find_by(name: "open").value == "1"
  RUBY

  it "tries each listed value of a serialised column" do
    expect(own["listed"]).to have_attributes(status: "exhaustive")
    expect(own["listed"].views.grep(/notes/)).to contain_exactly(/roles.user_id = :MyUserId.*permissions = .*write/m)
  end

  it "looks into a JSON column whose values are not listed" do
    expect(own["unlisted"]).to have_attributes(status: "exhaustive", warnings: [])
    expect(own["unlisted"].views.grep(/notes/)).to contain_exactly(/roles.user_id = :MyUserId.*options.*all/m)
  end

  it "gives the handler every fixed row" do
    expect(own["fixed"]).to have_attributes(status: "exhaustive")
    expect(own["fixed"].views.grep(/notes/)).to contain_exactly(/kind = 1/)
  end
end
