# frozen_string_literal: true

require "active_record/version"

RSpec.describe "Ordinary models" do
  modern = ActiveRecord.version >= Gem::Version.new("7.1")

  before(:context) do
    actions = {
      string_key: "Country.find(me.country_code)",
      inheritance: "Note.all.load if me.is_a?(Admin)",
      polymorphic: "Flag.where(user_id: my_id).each(&:subject)",
      soft_deletion: "me.notes.load",
      string_enum: "Country.all.load if me.gold?",
      password: "Country.all.load if me.authenticate(params[:q])",
      database_view: "Busy.where(user_id: my_id).load",
      other_database: "Visit.where(user_id: my_id).load",
      storage: "me.avatar.attached? && me.avatar.blob.service",
      required_parent: "Flag.where(user_id: my_id).each { _1.user.plan }"
    }
    if modern
      actions[:composite_key] = "Seat.find([my_id, params[:id]]).row"
      actions[:encrypted] = "Country.all.load if me.nickname == 'x'"
    end
    models = Requests.models(
      "User" => "has_secure_password; has_many :notes; has_one_attached :avatar; #{"encrypts :nickname" if modern}
                 enum(#{modern ? ":plan," : "plan:"} { free: 'free', gold: 'gold' })",
      "Admin < User" => "", "Country" => "has_many :flags, as: :subject", "Busy" => "self.table_name = 'busy'",
      "Note" => "default_scope { where(deleted_at: nil) }; has_many :flags, as: :subject", "Ghost" => "",
      **(modern ? { "Seat" => "" } : {}),
      "Flag" => "belongs_to :user; belongs_to :subject, polymorphic: true",
      "Archive" => "self.abstract_class = true; connects_to database: { writing: :archive }", "Visit < Archive" => ""
    )
    schema = <<~RUBY
      create_table(:users) { |t| t.string :type, :password_digest, :nickname; t.string :plan, :country_code, null: false }
      create_table(:countries, id: :string)
      create_table(:notes) { |t| t.integer :user_id; t.datetime :deleted_at }
      create_table(:flags) { |t| t.integer :user_id; t.references :subject, polymorphic: true }
      create_table(:seats, primary_key: %i[user_id show_id]) { |t| t.integer :user_id, :show_id, :row, null: false } if #{modern}
      execute "CREATE VIEW busy AS SELECT user_id, count(*) AS notes FROM notes GROUP BY user_id"
      create_table(:active_storage_blobs) do |t|
        t.string :key, :filename, :content_type, :service_name, :checksum; t.text :metadata; t.bigint :byte_size
      end
      create_table(:active_storage_attachments) { |t| t.string :name; t.references :record, polymorphic: true; t.references :blob }
    RUBY
    @app = TestApp.new(frameworks: %w[active_job/railtie active_storage/engine], schema:, **models,
                       **Requests.of(actions, base: "def me = @me ||= User.find(my_id)"))
    @app.write(
      "db/archive_schema.rb" => "ActiveRecord::Schema.define { create_table(:visits) { |t| t.integer :user_id } }",
      "config/storage.yml" => "local: { service: Disk, root: tmp/storage }",
      "config/initializers/storage.rb" => "Rails.application.config.active_storage.service = :local",
      "config/database.yml" => "test: { primary: { adapter: sqlite3, database: a }, " \
                               "archive: { adapter: sqlite3, database: b } }"
    )
    @outcome = @app.rake("ote:extract", "JOBS=1")
  end

  countries = "SELECT countries.* FROM users, countries WHERE users.id = :MyUserId"
  notes = "SELECT notes.* FROM users, notes WHERE users.id = :MyUserId"
  {
    "string_key" => [me, "#{countries} AND countries.id = users.country_code"],
    "inheritance" => [me, "#{notes} AND users.type = 'Admin' AND notes.deleted_at IS NULL"],
    "soft_deletion" => [me, "#{notes} AND notes.user_id = :MyUserId AND notes.deleted_at IS NULL"],
    "string_enum" => [me, "#{countries} AND users.plan = 'gold'"],
    "password" => [me, /\A#{Regexp.escape(countries)}/],
    "database_view" => ["SELECT * FROM busy WHERE user_id = :MyUserId"],
    "other_database" => ["SELECT * FROM visits WHERE user_id = :MyUserId"],
    "polymorphic" => ["SELECT * FROM flags WHERE user_id = :MyUserId", /countries\.\*.*'Country'/, /notes\.\*.*'Note'/],
    "storage" => [me, /\ASELECT active_storage_attachments\.\*.*record_id = :MyUserId/,
                  /\ASELECT active_storage_blobs\.\*.*:MyUserId/],
    "required_parent" => ["SELECT * FROM flags WHERE user_id = :MyUserId", /\ASELECT users\.\*.*:MyUserId/],
    "composite_key" => (["SELECT * FROM seats WHERE user_id = :MyUserId"] if modern),
    "encrypted" => ([me, "#{countries} AND users.nickname = 'x'"] if modern)
  }.compact.each do |handler, views|
    it(handler.tr("_", " ")) { expect(@app.views(handler)).to match_array(views) }
  end

  it "crashes only where no foreign key keeps a parent from being deleted" do
    expect(@app.summary.transform_values { _1["warnings"].grep(/crashed/) }.compact_blank)
      .to match("required_parent" => [/when a query on users finds nothing/], "storage" => [/config\.contained/])
  end

  it "names what a policy does not say" do
    expect(@outcome).to have_attributes(status: 0, stderr: "")
    warnings = JSON.parse(@app.read("tmp/ote/summary.json"))["warnings"]
    expect(warnings).to match_array [/views.*\n  busy\z/, /no table.*\n  Ghost\z/,
                                     *(/encrypted.*\n  users.nickname\z/ if modern)]
  end
end
