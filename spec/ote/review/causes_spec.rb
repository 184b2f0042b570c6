# frozen_string_literal: true

RSpec.describe "The causes that rake ote:check gives" do
  model = "app/models/post.rb"
  post = "class Post < ActiveRecord::Base\nscope :visible, -> { where(published: true) }\ndef self.rank = 1\nend\n"

  define_singleton_method(:extracted) do
    @extracted ||= Pages.new(model => post).then do |pages|
      pages.add("return render(json: Post.visible.pluck(:title))", name: "titles")
      pages.add("Post.rank\nreturn render(json: Post.visible.find(params[:id]).score)", name: "scores")
      pages.add("note = Note.find(params[:id])\nreturn head(:forbidden) unless note.user_id == me.id\nnote.delete",
                name: "notes")
      pages.app
    end
  end

  let(:app) { TestApp.new.tap { FileUtils.cp_r("#{self.class.extracted.root}/.", _1.root) } }
  let(:notes) { "app/controllers/notes_controller.rb" }

  def causes = JSON.parse(app.rake("ote:check", "FORMAT=json").checked([1]).stdout).fetch("causes")

  it "come first, with the edit, who gains what, the lost condition and the handler" do
    app.edit(notes, /^return head.*/, "me")
    text = app.rake("ote:check").checked([1]).stdout

    expect(text.lines.first(6).join).to eq <<~TEXT
      1. The edit at #{notes}:4
         Any signed-in user can now delete notes.
         - return head(:forbidden) unless note.user_id == me.id
         + me
         Condition lost: notes.user_id = :MyUserId
         Handlers: notes
    TEXT
    expect(text).to match(/^notes +exhaustive/).and end_with("run rake ote:extract and commit the result.\n")
    expect(text).not_to include("No longer")
  end

  it "are one for a scope that several handlers use, among other edits to what they run" do
    app.edit(model, "where(published: true)", "all").edit(model, "end\n", "def self.other = 2\nend\n")

    expect(causes).to match [include("path" => model, "line" => 2, "lost" => ["posts.published"],
                                     "handlers" => %w[scores titles], "edit" => include("sure" => false),
                                     "effects" => [/user can now see posts.title and posts.score, in more rows/])]
  end

  it "say who loses by a new condition" do
    app.edit(model, "published: true", "published: true, pinned: true")

    expect(causes).to match [include("lost" => [], "gained" => ["posts.pinned"],
                                     "effects" => [/can no longer see posts.title and posts.score, in some rows/])]
  end

  it "come from Git in a new checkout" do
    git = %W[git -C #{app.root} -c user.name=Ote -c user.email=ote@example.com -c commit.gpgsign=false]
    [%w[init -q], %w[add app db], %w[commit -qm Policy]].each { system(*git, *_1, exception: true) }
    app.edit(model, "where(published: true)", "all")
    system(*git, "commit", "-qam", "Edit", exception: true)
    FileUtils.rm_r(app.path("tmp/ote"))

    expect(causes).to match [include("path" => model, "line" => 2, "edit" => include("sure" => true))]
  end

  it "give the line that finds the rows if the old code is not to be had" do
    File.write(app.path("tmp/ote/sources.json.gz"), "damaged")
    app.edit(notes, /^return head.*/, "me")

    expect(causes).to match [include("path" => notes, "line" => 3, "edit" => nil)]
  end
end
