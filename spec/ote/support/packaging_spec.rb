# frozen_string_literal: true

RSpec.describe "Installing Ote" do
  checkout = File.expand_path("../../..", __dir__)

  quick = !ENV.fetch("OTE_QUICK_BUILD", "").empty?

  # Installing gives each source a new time. This gives it the checkout's, and Cargo the settings of bin/setup, so that
  # nothing is compiled again.
  before(:context) do
    @dir = Dir.mktmpdir("install", TestApp.parent_dir)
    File.write("#{FileUtils.mkdir("#{@dir}/cargo").first}/cargo", <<~SH, perm: 0o755)
      #!/bin/sh
      for argument; do
        case $argument in */ext/ote/Cargo.toml)
          (cd "${argument%/ext/*}" && find crates ext/ote/src -type f -exec touch -r '#{checkout}/{}' {} ';')
        esac
      done
      unset SOURCE_DATE_EPOCH
      exec '#{Ote::Prerequisites.cargo}' #{"--config '#{checkout}/.ci/quick.toml'" if quick} "$@"
    SH
  end

  define_method(:run) do |*command, chdir: @dir, **env|
    build = { "OTE_CARGO_PROFILE" => quick ? "dev" : "release", "CARGO_TARGET_DIR" => "#{checkout}/target",
              "BUNDLE_GEMFILE" => nil, "PATH" => "#{@dir}/cargo:#{ENV.fetch("PATH")}" }
    Bundler.with_unbundled_env { Open3.capture2e({ **TestApp::UNSET, **build, **env }, *command, chdir:) }
  end

  def succeed(...) = run(...).then { |output, status| output.tap { expect(status).to be_success, output } }

  define_method(:extract_out_of_reach) do |line, **env, &install|
    app = Gradebook.copy.write("db/policy.sql" => "", "Gemfile" => "#{line}\ngem 'rake'\ngem 'sqlite3'\n")
    app.edit("Rakefile", /\A/, "require 'bundler/setup'\n")
    install.call(app)
    script = 'mount -t tmpfs none "$0" && bundle exec rake ote:extract'
    succeed("unshare", "--map-root-user", "--mount", "sh", "-c", script, checkout, chdir: app.root, **env)
    expect(app.read("db/policy.sql")).to eq Gradebook.read("db/policy.sql")
  end

  it "works from the built gem" do
    home = { "GEM_HOME" => "#{@dir}/gems", "GEM_PATH" => ["#{@dir}/gems", *Gem.path].join(":") }
    succeed("gem", "build", "ote.gemspec", "--output", "#{@dir}/ote.gem", chdir: checkout)
    succeed("gem", "install", "--local", "--ignore-dependencies", "--no-document", "ote.gem", **home)
    extract_out_of_reach("gem 'ote'", **home) { |app| succeed("bundle", "install", "--local", chdir: app.root, **home) }
  end

  it "works from a git URL" do
    files = Gem::Specification.load("#{checkout}/ote.gemspec").files + ["ote.gemspec"]
    files.each do |file|
      FileUtils.mkdir_p(File.dirname("#{@dir}/git/#{file}"))
      FileUtils.cp("#{checkout}/#{file}", "#{@dir}/git/#{file}")
    end
    succeed("git init -q && git add . && git -c user.name=Ote -c user.email=ote@example.com commit -qm Ote",
            chdir: "#{@dir}/git")
    home = { "GEM_HOME" => "#{@dir}/bundle", "GEM_PATH" => ["#{@dir}/bundle", *Gem.path].join(":") }
    extract_out_of_reach("gem 'ote', git: 'file://#{@dir}/git'", **home) do |app|
      succeed("bundle", "install", chdir: app.root, **home)
    end
  end

  describe "as a `path:` gem" do
    let(:app) { TestApp.new }

    # Each program notes its call. The `ruby` is a version manager's: it has a Ruby only in the application's folder.
    before do
      FileUtils.mkdir_p(%w[ote programs].map { app.path(_1) })
      Dir.glob("{bin/*,lib/**/*.rb}", base: checkout).each do |name|
        File.chmod(0o755, app.write("ote/#{name}" => File.read("#{checkout}/#{name}")).path("ote/#{name}"))
      end
      %w[apt-get bundle dpkg-query gem npm rustup sudo].each { program(_1, "echo #{_1} >>'#{app.path("calls")}'") }
      program("ruby", %([ "$PWD" = '#{app.root}' ] && exec '#{RbConfig.ruby}' "$@"))
      program("cargo", <<~SH)
        [ "$1" != --version ] || exec echo cargo 1.95.0
        echo "cargo $*" >>'#{app.path("calls")}'
        mkdir -p target/release && printf %s "$RUBY" >target/release/libote.#{RbConfig::CONFIG["SOEXT"]}
      SH
    end

    def program(name, script) = File.write(app.path("programs/#{name}"), "#!/bin/sh\n#{script}\n", perm: 0o755)

    def built = "ote/lib/ote/ote.#{RbConfig::CONFIG["DLEXT"]}"

    def setup(option, **env)
      run("ote/bin/setup", option, chdir: app.root, "PATH" => "#{app.path("programs")}:#{ENV.fetch("PATH")}",
                                   "CARGO_TARGET_DIR" => nil, "OTE_QUICK_BUILD" => nil, "RUBY" => "another", **env)
    end

    def load_error
      program = 'require "ote"; Ote::Extension.load rescue print $!.message'
      succeed(RbConfig.ruby, "-Iote/lib", "-e", program, chdir: app.root)
    end

    it "builds the extension for the application's Ruby, and installs nothing" do
      expect(load_error).to include("Run `#{app.path("ote/bin/setup")} --extension`")
      expect(setup("--extension")).to match [/building the extension/, be_success]
      expect(app.read("calls")).to eq "cargo build --release --quiet --package ote\n"
      expect(app.read(built)).to eq RbConfig.ruby
    end

    it "names what is missing, and does not install it" do
      expect(setup("--extension", "PKG_CONFIG_LIBDIR" => app.root))
        .to match [/Z3 is missing. Run: /, have_attributes(exitstatus: 2)]
      expect(app.exist?("calls")).to be false
    end

    it "also builds it for that Ruby with --no-browser" do
      expect(setup("--no-browser")).to match [anything, be_success]
      expect(app.read(built)).to eq RbConfig.ruby
    end

    it "does not advise a build when it is a precompiled extension that fails to load" do
      app.write(built.sub("/ote.", "/#{RUBY_VERSION[/\d+\.\d+/]}/ote.") => "not a library")
      expect(load_error).to match(/\Athe precompiled extension does not load .* Install Ote from its source.\z/)
    end
  end

  it "gives the command that installs what is missing" do
    FileUtils.mkdir_p("#{@dir}/bin")
    %w[pkg-config apt-get].each { FileUtils.ln_sf("/usr/bin/#{_1}", "#{@dir}/bin") }
    bare = { "PATH" => "#{@dir}/bin", "CARGO_HOME" => @dir, "PKG_CONFIG_LIBDIR" => @dir, "LIBCLANG_PATH" => @dir }
    output, status = run(RbConfig.ruby, "#{checkout}/ext/ote/extconf.rb", **bare)
    expect(status).not_to be_success
    expect(output).to include("Rust 1.95 or later is missing. Run: curl",
                              "Z3 is missing. Run: sudo apt-get install libz3-dev",
                              "libclang is missing. Run: sudo apt-get install libclang-dev")
  end
end
