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
      [%w[init -q], %w[add db], %w[commit -qm Policy]].each { |command| system(*git, *command, exception: true) }
      @app.edit("app/controllers/grades_controller.rb", /return head .*/, "Course.find_by(title: '#{hostile}')")
      @app.edit("spec/ote/courses_spec.rb", '"grades#index"', "'#{hostile}'")
      @outcomes = %w[ote:extract ote:report].map { |task| @app.rake(task) }
    end

    let!(:page) { open_report(@app) }

    it "puts findings first, and then what has changed since the commit" do
      expect(@outcomes).to all(have_attributes(status: 0, stderr: ""))
      expect(page.evaluate("[...document.querySelectorAll('section')].map(section => section.id)"))
        .to eq %w[findings changes tables views approximations handlers]
      expect(page.texts(".finding > summary")).to include(/high.*exam\?/)
      expect(page.texts(".change > summary"))
        .to match [/\Anewly readable.*courses-/, /\Anewly readable.*grades-/, /\Anewly shown.*grades-/,
                   /\Anewly shown.*roles-/, /\Ano longer shown.*grades-/, /\Ano longer shown.*roles-/]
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

      ["#matrix th", ".view .title", "pre.sql", ".excerpt", ".rows td"].each do |selector|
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
