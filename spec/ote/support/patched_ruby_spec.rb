# frozen_string_literal: true

RSpec.describe "The patched Ruby" do
  def tracer(app) = JSON.parse(app.read("tmp/ote/summary.json"))["tracer"]

  it "is used once it is built, gives the example's policy, and is not built again" do
    app = Gradebook.copy.write("db/policy.sql" => "")
    outcome = app.rake("ote:extract", env: PatchedBuild.variables.merge("TRACER" => nil))
    expect(outcome).to have_attributes(status: 0, stdout: /^Tracer: patched$/)
    expect([tracer(app), app.read("db/policy.sql")]).to eq ["patched", Gradebook.read("db/policy.sql")]
    expect(PatchedBuild.build).to match [/\AThe patched Ruby is in/, 0]
  end

  describe "on flags that are stored and tested later", :many_runs do
    tests = { **StoredFlags::TESTS, library: "open = Alternation.new(f.drop(1)).holds?" }

    before(:context) do
      library = TestApp.new("alternation.rb" => <<~RUBY).path("alternation.rb")
        Alternation = Struct.new(:flags) { def holds? = flags.each_slice(2) { |on, off| return false if !on || off } }
      RUBY
      @app = StoredFlags.application(tests, frameworks: [library])
      @app.rake("ote:extract", env: PatchedBuild.variables)
    end

    it_behaves_like "a tracer that sees branches", tests.keys

    it "is needed for a library, whose branches the stock tracer does not see" do
      app = TestApp.new.tap { FileUtils.cp_r("#{@app.root}/.", _1.root) }
      app.rake("ote:extract", "HANDLER=library", "TRACER=stock", env: PatchedBuild.variables)
      expect([tracer(app), app.views("library")]).to eq ["stock", [PageExamples::ME]]
    end
  end

  describe "with a mistake" do
    let(:app) { TestApp.new }
    let(:empty) { { "XDG_CACHE_HOME" => app.path("cache") } }

    it "says how to get a build, or which tracers there are" do
      expect(app.rake("ote:extract", "TRACER=patched", env: empty))
        .to have_attributes(status: 2, stderr: /Run `rake ote:ruby:build`/)
      expect(app.rake("ote:extract", "TRACER=fast")).to have_attributes(status: 2, stderr: /one of stock, patched/)
    end

    it "refuses another Ruby" do
      program = 'require "ote"; Object.send(:remove_const, :RUBY_VERSION); RUBY_VERSION = "3.2.4"
                 Ote::PatchedRuby::Build.run'
      expect(app.ruby(program)).to have_attributes(status: 2, stderr: /for CRuby 3.1 and 3.3 on Linux.* ruby 3.2.4/)
    end

    it "refuses a source that is missing, is another Ruby's, or fails its checksum, and leaves no build" do
      app.write("old/include/ruby/version.h" => "#define RUBY_API_VERSION_MAJOR 2\n#define RUBY_API_VERSION_MINOR 7\n",
                "old/version.h" => "#define RUBY_VERSION_TEENY 8\n")
      system("tar", "-czf", "old.tgz", "old", chdir: app.root, exception: true)
      server = TCPServer.new("127.0.0.1", 0)
      Thread.new { server.accept.tap { _1.readpartial(999) }.tap { _1.write("HTTP/1.0 200 OK\r\n\r\nno Ruby") }.close }
      { app.path("none") => /which is not there/, app.path("old") => /that of Ruby 2.7.8/,
        app.path("old.tgz") => /that of Ruby 2.7.8/, app.path("config") => /is not Ruby's/,
        "http://127.0.0.1:#{server.addr[1]}/ruby.tar.gz" => /has the SHA-256 \h+, and not/ }.each do |source, message|
        expect(PatchedBuild.build({ **empty, "SOURCE" => source, "no_proxy" => "127.0.0.1" })).to match [message, 2]
      end
      expect(Dir[app.path("cache/ote/*/*")]).to match [end_with("build.log")]
    ensure
      server&.close
    end
  end
end
