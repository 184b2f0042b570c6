# frozen_string_literal: true

require_relative "../../lib/ote/prerequisites"

RSpec.describe "Installing Ote" do
  checkout = File.expand_path("../..", __dir__)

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
      unset RUBY SOURCE_DATE_EPOCH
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
