# frozen_string_literal: true

RSpec.describe "Each server's own types and SQL" do
  def self.application(**options)
    before(:context) do
      @app = TestApp.new(**yield, **options)
      @outcome = @app.rake("ote:extract", "JOBS=1")
    end

    include_examples "a policy that the server accepts"
  end

  def self.reveals(handler, *views) = it(handler) { expect(@app.views(handler)).to match_array(views) }

  shared_examples "a policy that the server accepts" do
    it "extracts, and every view runs on the server and verifies" do
      expect(@outcome).to have_attributes(status: 0, stderr: "")
      expect(@app.summary.values.flat_map { _1["warnings"] }.grep(/crashed/)).to be_empty
      views = @app.summary.keys.flat_map { @app.views(_1) }
      expect(@app.evaluate(<<~RUBY)).to all(be_empty)
        values = { MyUserId: User.type_for_attribute(:id).type == :integer ? 7 : Ote::Schema::Samples::UUID, Now: Time.now }
        #{views.inspect}.map { User.connection.select_rows(User.sanitize_sql([_1, values])) }
      RUBY
      expect(@app.rake("ote:verify", "DATABASES=15", "JOBS=1", "ENFORCE=0").stdout)
        .to include("accounts for every query")
    end

    it "is not refused by enforcement" do
      verified = @app.rake("ote:verify", "DATABASES=15", "JOBS=1").stdout
      expect(verified.scan(/^\S+ would be refused.*\n.*\n +Query: (.*)/).flatten).to be_empty
      expect(verified).to include("accounts for every query")
    end
  end

  context "on PostgreSQL, from a structure.sql" do
    application("db/structure.sql" => <<~SQL, "config/initializers/schema.rb" => <<~RUBY) do
      \\restrict key
      SELECT pg_catalog.set_config('search_path', '', false);
      CREATE EXTENSION IF NOT EXISTS citext WITH SCHEMA public;
      CREATE TYPE public.rank AS ENUM ('member', 'owner');
      CREATE TABLE public.users (id uuid DEFAULT gen_random_uuid() PRIMARY KEY, email public.citext NOT NULL UNIQUE,
        rank public.rank NOT NULL, country varchar(2) NOT NULL, credit numeric(4, 2) NOT NULL, last_ip inet,
        tags text[] DEFAULT '{}' NOT NULL, settings jsonb DEFAULT '{}' NOT NULL, born_on date NOT NULL, nap interval);
      CREATE TABLE public.notes (id bigserial PRIMARY KEY, user_id uuid NOT NULL REFERENCES public.users (id),
        author varchar, pages smallint NOT NULL CHECK (pages > 0), due_at timestamptz NOT NULL);
      CREATE VIEW public.busy_users AS SELECT user_id, count(*) AS notes FROM public.notes GROUP BY user_id;
    SQL
      Rails.application.config.active_record.schema_format = :sql
    RUBY
      actions = {
        uuid: "Note.where(user_id: my_id).load",
        native_enum: "Note.all.load if me.rank == 'owner'",
        caseless: "User.find_by(email: 'Ann@example.com')",
        exact: "Note.all.load unless me.email == 'ann'",
        uuid_as_text: "Note.joins('JOIN users ON users.id::text = notes.author').where(users: { country: 'nz' }).load",
        numbers: "Note.all.load if me.credit > 50.5 && Note.where(user_id: my_id).sum(:pages) > 3",
        times: "Note.where(\"due_at > ?::timestamp - interval '2 days'\", Time.now).load if me.born_on < Date.current",
        cast_number: "Note.where('pages = ?::smallint', me.credit.to_i.to_s).where(user_id: my_id).load",
        documents: "[me.nap, me.last_ip]; Note.all.load if me.tags.include?('a') && me.settings['on']",
        view: "BusyUser.where(user_id: my_id).load",
        driver: "Note.connection.execute(\"SELECT pages FROM notes WHERE user_id = '\#{my_id}'\").values",
        writes: "Note.create!(user_id: me.id, pages: 1, due_at: Time.now).update!(pages: 2)"
      }
      { "config/database.yml" => Servers["PostgreSQL"].config,
        **Requests.models("User" => "attribute :nap, :interval", "Note" => "", "BusyUser" => ""),
        **Requests.of(actions, base: "def me = @me ||= User.find(my_id)",
                               sign_in: "ote.session(user_id: ote.context(:MyUserId, :string))") }
    end

    mine = "SELECT notes.* FROM users, notes WHERE users.id = :MyUserId AND"
    reveals "uuid", "SELECT * FROM notes WHERE user_id = :MyUserId"
    reveals "native_enum", me, "#{mine} users.rank = 'owner'"
    reveals "caseless", "SELECT * FROM users WHERE email = 'ann@example.com'"
    reveals "exact", me, "#{mine} CAST(users.email AS TEXT) <> 'ann'"
    reveals "uuid_as_text",
            "SELECT notes.* FROM users, notes WHERE users.country = 'nz' AND notes.author = CAST(users.id AS TEXT)"
    reveals "times", me,
            "#{mine} users.born_on < date(:Now) AND notes.due_at > CAST(:Now AS TIMESTAMP) - INTERVAL '2 days'"
    reveals "view", "SELECT * FROM busy_users WHERE user_id = :MyUserId"
    reveals "driver", "SELECT pages FROM notes WHERE user_id = :MyUserId"
    reveals "writes", me

    it "follows decimals and sums" do
      expect(@app.views("numbers").grep(/\ASELECT notes\.\*/)).to match [include("users.credit > 50.5", "SUM(", "> 3")]
    end

    it "finds a query behind a test of an array and of a document" do
      expect(@app.views("documents")).to include(/\ASELECT notes\.\*/)
    end

    it "names what it does not follow" do
      expect(@outcome.stdout)
        .to match(/views are treated as tables.*\n  busy_users$/).and match(/as text:\n  users.last_ip$/)
    end
  end

  context "on MariaDB" do
    application(schema: <<~RUBY) do
      create_table(:users, charset: "utf8mb4") do |t|
        t.string :name, null: false, index: { unique: true }
        t.string :token, null: false, collation: "utf8mb4_bin", limit: 4
        t.column :rank, "enum('member','owner')", null: false
        t.integer :level, limit: 1, unsigned: true, null: false
        t.boolean :admin, null: false
        t.json :settings
      end
      create_table(:notes) { |t| t.references :user, foreign_key: true; t.string :title; t.datetime :due_at }
    RUBY
      actions = {
        inlined: "Note.where('user_id = ? AND due_at > ?', my_id, 1.hour.ago).load",
        flags: "Note.all.load if me.admin && me.level > 100 && me.rank == 'owner'",
        caseless: "Note.where(title: me.name).load",
        by_request: "User.find_by(name: params[:q])",
        exact: "Note.all.load unless me.name == 'ann'",
        binary: "Note.all.load unless me.token == 'ann'",
        found_in_any_case: "user = User.find_by(name: 'root') and user.name != 'root' and Note.all.load",
        driver: "Note.connection.execute(\"SELECT title FROM notes WHERE user_id = \#{my_id}\").each(&:first)",
        writes: "Note.where(user_id: my_id).delete_all; Note.create!(user_id: me.id)"
      }
      { "config/database.yml" => Servers["MariaDB"].config, **Requests.models("User" => "", "Note" => ""),
        **Requests.of(actions, base: "def me = @me ||= User.find(my_id)") }
    end

    mine = "SELECT notes.* FROM users, notes WHERE users.id = :MyUserId AND"
    reveals "inlined", "SELECT * FROM notes WHERE user_id = :MyUserId AND due_at > :Now - INTERVAL 1 HOUR"
    reveals "flags", me, "#{mine} users.`rank` = 'owner' AND users.level > 100 AND users.admin"
    reveals "caseless", me, /notes\.\* FROM .* AND notes.title = users.name\z/
    reveals "by_request", "SELECT * FROM users"
    reveals "exact", me, "#{mine} CAST(users.name AS BINARY) <> 'ann'"
    reveals "binary", me, "#{mine} users.token <> 'ann'"
    reveals "driver", "SELECT title FROM notes WHERE user_id = :MyUserId"

    it "knows that a row may be spelt otherwise than what found it" do
      expect(@app.views("found_in_any_case")).to include(/\ASELECT notes\.\*/)
    end

    it "notices writes" do
      expect(@app.views("writes", "writes")).to contain_exactly(/\ADELETE FROM notes /, /\AINSERT INTO notes /)
    end
  end
end
