# frozen_string_literal: true

RSpec.describe "rake ote:report" do
  hostile = "</pre></title><img src=//a.invalid onerror=hit=1><script>hit=1</script>"

  before(:context) { @browser = Browser.new }
  after(:context) { @browser&.close }

  def open_report(app, **options) = @browser.open(app.path("tmp/ote/report.html"), **options)

  def shown_ids = @browser.texts(".view > summary .aside")

  describe "after a change to the example" do
    before(:context) do
      @app = Gradebook.copy
      File.binwrite(@app.path("db/policy.sql"), "\uFEFF#{@app.read("db/policy.sql")}".encode("UTF-16LE"))
      git = %W[git -C #{@app.root} -c user.name=Ote -c user.email=ote@example.com -c commit.gpgsign=false]
      [%w[init -q], %w[add app db], %w[commit -qm Policy]].each { |command| system(*git, *command, exception: true) }
      @app.edit("app/controllers/grades_controller.rb", /return head .*/, "Course.find_by(title: '#{hostile}')")
      @app.edit("spec/ote/courses_spec.rb", '"grades#index"', "'#{hostile}'")
      @outcomes = %w[ote:extract ote:report].map { |task| @app.rake(task) }
    end

    let!(:page) { open_report(@app) }

    it "opens on the answer, and then gives findings and what has changed since the commit" do
      expect(@outcomes).to all(have_attributes(status: 0, stderr: ""))
      expect(page.evaluate("[...document.querySelectorAll('section')].map(section => section.id)"))
        .to eq %w[access findings changes coverage tables views handlers]
      expect(page.texts(".finding > summary")).to include(/high.*exam\?/)
      expect(page.texts(".change > summary"))
        .to match [/\Anewly readable.*courses-/, /\Anewly readable.*grades-/, /\Anewly shown.*grades-/,
                   /\Anewly shown.*roles-/, /\Ano longer shown.*grades-/, /\Ano longer shown.*roles-/]
      expect(page.texts(".cause")).to include(include("grades_controller.rb:6", "return head :forbidden unless"))
    end

    it "shows a view as a sentence, SQL and a diagram, with the source of its query" do
      page.press("/", *"publish_at".chars, "Enter", "Enter")

      expect(page.texts(".view > summary .title")).to match [/\AA user sees the announcements whose publish_at is/]
      expect(page.texts(".view pre.sql .parameter").join).to eq ":MyUserId:Now"
      expect(page.texts(".view svg text.head")).to contain_exactly("roles", "announcements (shown)")
      expect(page.texts(".view mark")).to match [/\A2<%= render @announcements %>/]
    end

    it "keeps the application's text as text, and asks for nothing but itself" do
      page.evaluate("document.querySelectorAll('details').forEach(card => card.open = true)")
      requests = page.events.filter_map { |name, event| event.dig("request", "url") if name.end_with?("WillBeSent") }

      ["#matrix th", ".view .title", ".cause ins", ".line .body", "pre.sql", ".excerpt", ".rows td"].each do |selector|
        expect(page.texts(selector)).to include(include(hostile))
      end
      expect(page.evaluate("[typeof hit, document.images.length, document.scripts.length]")).to eq ["undefined", 0, 1]
      expect(requests).to eq ["file://#{@app.path("tmp/ote/report.html")}"]
      expect(page.events.map(&:first)).not_to include("Runtime.exceptionThrown", "Log.entryAdded")
    end

    it "leads from a cell of the matrix to its views, by keyboard" do
      page.evaluate("document.querySelector('#matrix [tabindex=\"0\"]').focus()")
      page.press("ArrowDown")
      cell = page.evaluate("document.activeElement.ariaLabel")
      page.press("Enter")

      expect(cell).to eq "announcements#destroy reads roles: 1 view"
      expect(shown_ids).to eq ["roles-b1a41efe"]
    end

    it "is light on dark in dark mode" do
      colours = "['color', 'backgroundColor'].map(name => getComputedStyle(document.body)[name].match(/\\d+/g))"
      light, dark = %w[light dark].map { |scheme| open_report(@app, scheme:).evaluate(colours) }

      expect([*light.first, *dark.last].map(&:to_i)).to all(be < 64)
      expect([*light.last, *dark.first].map(&:to_i)).to all(be > 192)
    end
  end

  describe "of a forum with an accepted finding and a verdict" do
    before(:context) do
      pages = Pages.new(more_schema: "create_table(:active_storage_blobs) { _1.string :filename }")
      pages.add("me\nreturn render(json: Note.find(params[:id]).body)", name: "notes")
      pages.add("return head(:forbidden) unless post.user_id == me.id\nreturn render(json: post.title)", name: "posts")
      pages.add("me\nComment.find(params[:id]).delete", name: "deletes")
      pages.add("me\nreturn render(json: sql.select_values('SELECT filename FROM active_storage_blobs'))",
                name: "blobs", request: "allow(Team).to receive(:open?)\note.leave_out('page')\nget path")
      @app = pages.app.write("config/ote.rb" => "Ote.configure { _1.values :notes, :kind, [1, 2, 3, 4] }")
      @app.edit("config/routes.rb", /^match/, "get 'other', to: 'other#show'\nmatch")
          .write(Requests.controllers("other" => "def show; end"))
      @app.rake("ote:accept", "FINDING=#{pages.outcome.stdout[/deletes\n.*\n.*Fingerprint: (\S+)/, 1]}",
                "NOTE=A wiki.").checked
      @app.write("db/policy.verdicts.json" => File.read("#{__dir__}/../../fixtures/format_1/policy.verdicts.json"))
      @app.rake("ote:report").checked
    end

    [1280, 400].product(%w[light dark]).each do |width, scheme|
      context "at #{width} px, in #{scheme} mode" do
        let!(:page) { open_report(@app, width:, scheme:) }

        def choose(option, field = "#handler")
          page.focus(field).press("ArrowDown") until page.evaluate("document.activeElement.value") == option
        end

        def state = [page.evaluate("document.getElementById('handler').value"), shown_ids]

        it "says who can see what, and leads by keyboard to the check in its source" do
          expect(page.texts("#table-notes .audience")).to match [/\AAny signed-in user.*see id and body in every row/]
          expect(page.texts(".table h3")).to include("posts").and(satisfy { !_1.include?("active_storage_blobs") })
          page.press("/", *"posts.title".chars)
          page.press("Tab") until page.evaluate("document.activeElement.matches('.line summary')")
          page.press("Enter")

          expect(page.texts("#access h4")).to eq ["The owner"]
          expect(page.texts("#access mark")).to match [/return head\(:forbidden\) unless post.user_id == me.id/]
          expect(page.evaluate("document.documentElement.scrollWidth")).to be <= width
        end

        it "finds a finding by a column that it names, and sets its code as code" do
          page.press("/", *"notes.body".chars)
          expect(page.texts(".finding > summary .title")).to match [/\AAny signed-in user can see notes.body/]
          page.press("Escape", *"wiki".chars)
          expect(page.texts(".finding > summary")).to match [/\Aaccepted.*delete comments/]
          expect(page.evaluate("document.querySelector('main').textContent")).not_to include("`")
        end

        it "keeps the chosen handler in its address, and through Back" do
          everything = shown_ids
          choose("posts")
          chosen = state
          address = page.evaluate("location.href")

          expect(chosen).to match ["posts", satisfy { _1.any? && _1.size < everything.size }]
          expect(page.visit("about:blank", "about:").back.then { state }).to eq chosen
          expect(page.open(address.delete_prefix("file://"), width:, scheme:).then { state }).to eq chosen
        end

        it "comes back from a cell of the matrix to the matrix" do
          everything = shown_ids
          page.focus("#matrix button").press("Enter")

          expect(shown_ids.size).to eq 1
          expect(page.back.then { state }).to eq ["", everything]
          expect(page).to be_uncovered("document.querySelector('#tables h2')")
        end

        it "shows the chosen handler's run of a view that several share" do
          headings = %w[notes deletes].map do |handler|
            page.press("Escape")
            choose(handler)
            choose("users", "#table")
            page.focus("#search").press("Enter", "Enter")
            page.texts(".view h3").tap { page.press("Enter") }
          end

          expect(headings).to match [[/ of notes\z/], [/ of deletes\z/]]
        end

        it "puts no heading under the navigation" do
          page.evaluate("[...document.querySelectorAll('nav a')].map(link => link.hash)").each do |section|
            expect(page.focus("nav a[href='#{section}']").press("Enter")).to be_uncovered, section
          end
        end
      end
    end

    it "says what was covered, and that no visitor was explored" do
      page = open_report(@app)
      expect(page.texts("header")).to match [/4 handlers, for 8 of 9 routes/]
      expect(page.texts("#verdicts summary")).not_to be_empty
      page.evaluate("document.querySelectorAll('#coverage details').forEach(card => card.open = true)")

      expect(page.texts("#coverage li")).to include(
        "GET /other (other#show)", "Team.open? is stubbed: blobs", "The input page is left out: blobs",
        %r{kind.*config/ote.rb:1}, "NotesController#show"
      )
      page.press("/", *"anonymous".chars)
      expect(page.texts(".notice")).to match [/no anonymous visitor was explored/]
    end
  end

  it "keeps the focus in sight in the matrix of 200 handlers, at 400 px", :many_runs do
    handlers = %w[posts comments memberships notes].cycle.first(200).each_with_index.map do |table, n|
      "handler('a_long_name/of_page_#{n}#show') { get '/rows/#{table}' }\n"
    end
    code = "def show = render(json: ActiveRecord::Base.connection.select_values(%(SELECT id FROM \#{params[:table]})))"
    app = Forum.application(routes: "get 'rows/:table', to: 'rows#show'", handlers: handlers.join,
                            **Requests.controllers("rows" => code),
                            "app/controllers/application_controller.rb" => Pages::CONTROLLER)
    %w[ote:extract ote:report].each { app.rake(_1).checked }
    page = open_report(app, width: 400).focus("#matrix button")

    [*["ArrowRight"] * 60, *["ArrowLeft"] * 60].each { |key| expect(page.press(key)).to be_uncovered }
    expect(page.evaluate("document.documentElement.scrollWidth")).to be <= 400
    expect(page.focus("#handler").press(*"a_long_name/of_page_199".chars).texts(".table h3")).to eq ["notes"]
  end

  it "searches, filters and steps through 500 views" do
    app = Gradebook.reviewable
    app.write("db/policy.broad.sql" => (1..493).map { "SELECT id FROM users WHERE name = 'user #{_1}x';\n" }.join)
    FileUtils.rm(app.path("tmp/ote/evidence/policy.sql"))
    expect(app.rake("ote:report")).to have_attributes(status: 0, stderr: "")
    page = open_report(app)
    expect(page.texts("#count")).to eq ["Showing 500 of 500."]

    page.press("/", *"user 49 x".chars, "Enter", "j", "j", "k")
    expect(page.evaluate("document.activeElement.parentElement.id")).to eq "view-#{shown_ids[1]}"
    page.press("Escape", "/", *"users 493x".chars)
    expect(page.texts(".view .title")).to match [/user 493x/]
    page.press("Escape", "Tab", "g")
    expect(shown_ids).to contain_exactly("grades-6cf24575", "grades-a9aeec55")
  end
end
