# frozen_string_literal: true

RSpec.describe "An incremental extraction" do
  before(:context) { @first = Shop.application.tap { _1.rake("ote:extract") }.tap { Shop.ran(_1) } }

  # As in a CI job that restores tmp/ote into a new checkout.
  let(:app) { Shop.copy(@first, tmp: true) }

  def extract(*arguments)
    outcome = app.rake("ote:extract", *arguments)
    expect(outcome).to have_attributes(status: 0, stderr: "")
    outcome.stdout
  end

  def expect_exploring(pages, *arguments)
    output = extract(*arguments)
    expect(Shop.ran(app)).to eq(pages), output
    fresh = Shop.copy(app).tap { _1.rake("ote:extract", *arguments) }
    expect(Shop.products(app)).to eq Shop.products(fresh)
    output
  end

  it "explores nothing after changes that no handler can see, and everything with FORCE=1" do
    app.write("README.md" => "# Shop", "spec/models/item_spec.rb" => "raise", "db/policy.sql" => "")
    expect(extract).to include("Kept 3 of 3 handlers")
    expect([Shop.ran(app), Shop.products(app)]).to eq [[], Shop.products(@first)]
    expect(app.summary.values).to all(include("kept" => true))
    extract("FORCE=1")
    expect(Shop.ran(app)).to eq Shop::PAGES
  end

  it "explores only the handlers that ran a changed method of a model or a helper" do
    app.edit("app/models/item.rb", "11", "12").edit("app/helpers/reviews_helper.rb", "22", "23")
    expect(expect_exploring(%w[items reviews])).to include("Changed: app/models/item.rb; app/helpers/reviews_helper")
    expect(app.views).to include(/kind = 12/, /kind = 23/)
  end

  describe "where pages share a model" do
    let(:model) { "app/models/user.rb" }

    # The second method runs only for some rows, so long after its file has first been used.
    before do
      app.write(model => <<~RUBY)
        class User < ActiveRecord::Base
          def self.me(id) = find_by(id: id)

          def rare
            Item.where(kind: 41).load
          end

          def self.last_item
            Item.find_by!(kind: 51).owner_id.abs
          end
        end
      RUBY
      app.edit("app/controllers/users_controller.rb", "  kinds", "User.me(1).then { _1.rare if _1&.kind == 5 }; kinds")
      app.edit("app/controllers/items_controller.rb", "def show =", "def show = User.last_item && ")
      extract && Shop.ran(app)
    end

    it "explores only those that ran the edited method, and moves the lines of the others' evidence and warnings" do
      app.edit(model, "Item.where(kind: 41).load", "Item\n.where(kind: 42)\n.load")

      expect(expect_exploring(%w[users])).to include("#{model}:11: crashed")
      expect(app.views).to include(/kind = 42/)
      app.edit(model, "kind: 51", "kind: 52")
      expect_exploring(%w[items])
    end
  end

  it "explores only the handlers that rendered a changed view or read a changed variable" do
    app.edit("app/views/reviews/show.html.erb", "Review.shown", "Review.where(kind: 24)")
    expect_exploring(%w[reviews users], "KIND=34")
    expect(app.views).to include(/kind = 24/, /34/)
  end

  it "explores only the handlers of a controller that gains a callback, and those that read a changed file" do
    app.edit("app/controllers/reviews_controller.rb", "\nend", "\n  # New.\n  before_action { head :no_content }\nend")
    app.write("data/kind.txt" => "35")
    expect_exploring(%w[reviews users])
    expect(app.views.grep(/reviews/)).to be_empty
  end

  it "explores only the handlers that use a changed table, and can still explain the others" do
    app.edit("db/schema.rb", %(create_table "items", force: :cascade do |t|\n), %(\\0  t.text "secret"\n))
    expect_exploring(%w[items])
    expect(app.rake("ote:explain", "TABLE=reviews")).to have_attributes(status: 0, stdout: /kind = 21/)
  end

  it "explores every handler after a change to an initializer" do
    app.edit("config/initializers/kind.rb", "31", "36")
    expect_exploring(Shop::PAGES)
  end

  { "what a model's class body does" => ["app/models/user.rb", "\nend", "\n  Item.default_scopes += []\nend"],
    "the parameters of a method" => ["app/models/user.rb", "me(id)", "me(id, _other = nil)"] }.each do |what, edit|
    it "explores every handler after a change to #{what}" do
      app.edit(*edit)
      expect([extract, Shop.ran(app)]).to match [include("Changed: app/models/user.rb."), Shop::PAGES]
    end
  end

  it "explores the handlers that asked whether a new file was there" do
    app.write("tmp/closed" => "")
    expect([extract, Shop.ran(app), app.views.grep(/items/)]).to match [include("Changed: tmp/closed."), %w[items], []]
  end

  it "finds a new template that nothing had read" do
    app.write("app/views/layouts/reviews.html.erb" => "<%= Item.where(kind: 25).count %><%= yield %>")
    extract
    expect(app.views).to include(/kind = 25/)
  end

  it "counts for every handler a method that ran at boot" do
    app.write("config/initializers/kind.rb" => "require './lib/kinds'; KIND = Kinds.first",
              "lib/kinds.rb" => "module Kinds\n  def self.first = 37\nend")
    extract
    app.edit("lib/kinds.rb", "37", "38")
    extract
    expect(app.views).to include(/38/)
  end

  it "keeps nothing that was explored while its code was being edited" do
    app.edit("app/models/item.rb", "= where", "= File.write(__FILE__, File.read(__FILE__).sub(/1[1]/, '13')) && where")
    extract
    expect(app.views).to include(/kind = 11/)
    extract
    expect(app.views).to include(/kind = 13/)
  end

  it "explores again for another seed, and for a checkpoint or evidence that is damaged or altered" do
    app.edit(Dir["tmp/ote/checkpoints/items*", base: app.root].first, "= 11", "= 99")
    File.truncate(Dir[app.path("tmp/ote/checkpoints/reviews*")].first, 40)
    File.truncate(Dir[app.path("tmp/ote/evidence/users*")].first, 40)
    app.edit("tmp/ote/checkpoints/union.json", "= 11", "= 99")
    expect(extract).to include("(damaged)")
    expect([Shop.ran(app), Shop.products(app)]).to eq [Shop::PAGES, Shop.products(@first)]
    expect(extract("SEED=2")).to include("Changed: the settings.").and(satisfy { !_1.include?("Kept") })
  end
end
