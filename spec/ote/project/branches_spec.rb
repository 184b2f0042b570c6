# frozen_string_literal: true

RSpec.describe "The application's branches" do
  before(:context) { Ote::Extension.load }

  def rewrite(code) = Ote::Native::Branches.rewrite(code, "code.rb")&.force_encoding(Encoding::UTF_8)

  describe "once rewritten" do
    # The number of each way that the code can report.
    def ways(code)
      code.scan(/\$__ote\.(test|some|kept|arm)\((\d+)/).flat_map do |call, way|
        [way.to_i, *(way.to_i + 1 unless call == "arm")]
      end
    end

    # What the method gives for each value, with what it noted on its way.
    def outcomes(code)
      subject = Class.new { def note(value) = value.tap { (@notes ||= []) << _1 } }.new
      subject.instance_eval(code)
      [nil, false, 1, 2, "a"].map do |value|
        [subject.run(value), subject.instance_variable_get(:@notes).dup]
      rescue StandardError => e
        e.class
      end
    end

    ["if note(x) then :a elsif x.nil? then :b else :c end", "note :a unless(x)", "note(x)?1:2", "{a:x&&1}",
     "return(x)&&note(1)", "note x and note x == 2 or note 3", "not x or note 1", "x or return 1\nx == 1 ? 2 : 3",
     "(x == 1 or x && (note(x); x == 'a')) ? 1 : 2",
     "n = 0; n += 1 while x && n < 2; n", "n = 0; begin n += 1 end until !x || n > 2; n", "x&.to_s&.size",
     "note(*x&.then { [_1] })", "s = x && Struct.new(:a).new(1); s&.a += 1; s&.a", "x ||= note(3); x",
     "@kept &&= note(x); @kept ||= note(x)", "h = { 1 => 0 }; h[note(x)] ||= note(5); h",
     "s = Struct.new(:a).new(x); s.tap { note(1) }.a &&= note(7); s.a",
     "case note(x) when 1, 2 then :a when String then :b end",
     "case\nwhen x == 1\nwhen x then\nelse\nend",
     "case x\nin Integer if x > 1 then :a\nin 1\nin nil | false then :c\nend",
     "case x when nil then <<~A\n  é\nA\nelse :b end", "if x && note(<<~A)[/1/]\n  \#{x == 1 ? 1 : 2}\nA\n  :a\nend",
     "Integer(x) rescue note(0)", "Integer(x)\nrescue ArgumentError\nrescue TypeError => e\n  e.class",
     "[x].select { _1 == 1 }",
     "[x, 3].find do |y|\n  next if y == 2\n  next(y) unless y\n  next 1, 2 if y == 1\n  y\nend",
     "[x].all? { |y| [y].each { next }; next(y == 1) if y; return }", "(1..4).map { _1 if (_1 == x)..(_1 == 3) }",
     "$_ = x.to_s; /\#{x && 1}a|2/ || !x ? 1 : 2", "/(?<digit>\\d)/ =~ x.to_s ? [digit, $1] : $~",
     "x ? defined?(x && x&.y) : __LINE__",
     "x && self&.note(1)"].each do |body|
      it "report each way, and do what #{body.inspect} does" do
        source = "def run(x)\n#{body}\nend"
        code = rewrite(source)

        expect(outcomes(code)).to eq outcomes(source)
        expect(ways(code)).to be_any.and all(satisfy { Ote::Native::Branches.count(_1).positive? })
      end
    end

    it "let an operand be a jump" do
      source = "def run(x) = ((x or return 1) && (x == 1 || (return 2))) ? 3 : 4"

      expect(outcomes(rewrite(source))).to eq outcomes(source)
    end

    it "keep all of Active Record valid, line for line" do
      sources = Dir["#{Gem.loaded_specs["activerecord"].full_gem_path}/lib/**/*.rb"].map { File.read(_1) }
      codes = sources.map { rewrite(_1) }.each { RubyVM::InstructionSequence.compile(_1) }

      expect(codes.map { _1.count("\n") }).to eq(sources.map { _1.count("\n") })
      expect(codes.sum { ways(_1).size }).to be > 5000
    end
  end

  describe "on flags that are stored and tested later", :many_runs do
    chain = StoredFlags::CHAIN
    templates = { erb: "<% if #{chain} %>yes<% end %>", haml: "- if #{chain}\n  yes", slim: "- if #{chain}\n  | yes" }
    tests = { **StoredFlags::TESTS, blocks: "open = (1..#{StoredFlags::COUNT}).all? { f[_1] == _1.odd? }",
                                    engine: "open = Shop.open?(f)" }
    templates.each_key { tests[_1] = "open = render_to_string('pages/#{_1}', locals: { f: }).include?('yes')" }

    before(:context) do
      @app = StoredFlags.application(
        tests, **templates.transform_keys { "app/views/pages/#{_1}.html.#{_1}" },
        "engines/shop/lib/shop.rb" => "class Shop < Rails::Engine; def self.open?(f) = #{chain}; end",
        "config/frameworks.rb" => <<~RUBY
          require "bootsnap"
          Bootsnap::CompileCache.setup(cache_dir: File.expand_path("tmp/cache"), iseq: true, yaml: false, json: false)
          %w[haml haml/railtie slim ./engines/shop/lib/shop].each { require _1 }
        RUBY
      )
      # The application's own boot fills Bootsnap's cache with the code as it is written.
      @app.ruby('require "./config/environment"; Rails.application.eager_load!').checked
      @app.rake_itself("ote:extract").checked
    end

    it_behaves_like "a tracer that sees branches", tests.keys

    it "leaves no rewritten code in Bootsnap's cache" do
      cached = Dir[@app.path("tmp/cache*/**/*")].select { File.file?(_1) }.map { File.binread(_1) }

      expect(cached.grep(/pages_controller/)).not_to be_empty
      expect(cached.grep(/\$__ote/)).to be_empty
    end
  end

  it "are not rewritten for a verification, which is the check on that" do
    code = 'File.write("tmp/seen", RubyVM::InstructionSequence.disasm(method(:show))) if request.get?'
    app = TestApp.new(**Requests.of({ show: code }, sign_in: "nil"), "tmp/.keep" => "")
    seen = %w[ote:extract ote:verify].map { app.rake(_1, "DATABASES=3").then { app.read("tmp/seen") } }

    expect(seen.map { _1.include?("$__ote") }).to eq [true, false]
  end

  it "leave a syntax error as Ruby reports it" do
    app = TestApp.new(**Requests.of({ show: "head :ok if my_id && (1 +)" }))

    expect(app.rake("ote:extract"))
      .to have_attributes(status: 2, stderr: include("pages_controller.rb:5").and(satisfy { !_1.include?("__ote") }))
  end

  it "leave the report of the specs' coverage alone" do
    app = Gradebook.copy.write("coverage/index.html" => "100%")
    app.edit("spec/rails_helper.rb", /\A/, "require 'simplecov'\nSimpleCov.start { minimum_coverage 100 }\n")

    expect(app.rake_itself("ote:extract", "HANDLER=results#show"))
      .to have_attributes(status: 0, stdout: include("`if @course.exam?` in show always tests false"))
    expect(app.read("coverage/index.html")).to eq "100%"
  end
end
