# frozen_string_literal: true

# An application on a real database whose rows break every rule that only its models state. Its script runs random
# queries under random policies, and looks for a second database that shows an allowed query to tell too much.
module RandomEnforcement
  SCRIPT = File.expand_path("random_enforcement/script.rb", __dir__)
  SCHEMA = <<~RUBY
    folded = { collation: "NOCASE" } if connection.adapter_name == "SQLite"
    create_table(:users, force: :cascade) { |t| t.string :name; t.integer :level, :secret, null: false }
    create_table(:profiles, force: :cascade) { |t| t.integer :user_id, :secret }
    create_table(:posts, force: :cascade) do |t|
      t.integer :author_id, :secret
      t.string :visibility, **folded.to_h
      t.datetime :due_at, precision: 6
      t.check_constraint "secret > 0", name: "positive"
    end
    create_table(:notes, force: :cascade) do |t|
      t.references :post, null: false, foreign_key: true
      t.string :owner_type, null: false, **folded.to_h
      t.integer :owner_id, :secret
      t.check_constraint "owner_type IN ('User', 'Post')", name: "known"
    end
  RUBY
  MODELS = {
    "User" => "has_one :profile; has_many :notes, as: :owner; validates :name, uniqueness: true, presence: true
               validates :level, numericality: { less_than: 3 }",
    "Profile" => "belongs_to :user",
    "Post" => "belongs_to :author, class_name: 'User'; validates :visibility, inclusion: %w[public course private]",
    "Note" => "belongs_to :post; belongs_to :owner, polymorphic: true"
  }.freeze

  def self.application(server)
    app = TestApp.new(schema: SCHEMA, **Requests.models(MODELS),
                      "config/ote.rb" => "Ote.configure { _1.enforce_seconds = 600; _1.unique :posts, :secret }")
    server ? app.write("config/database.yml" => Servers[server].fresh("app_random")) : app
  end

  def self.run(server, seed:) = application(server).launch("load #{SCRIPT.inspect}", seed.to_s).value
end
