# frozen_string_literal: true

require "json"

# Z3's licence asks that it go with each copy.
file "LICENSE-Z3" do |task|
  crates = JSON.parse(`cargo metadata --locked --format-version 1 --features ote/vendored`).fetch("packages")
  cp File.expand_path("../z3/LICENSE.txt", crates.find { _1["name"] == "z3-src" }["manifest_path"]), task.name
end

namespace :gem do
  desc "Build this Ruby's extension for a precompiled gem, with Z3 and SQLite linked in"
  task :extension do
    require_relative "../lib/ote/support/prerequisites"
    variables = Ote::Prerequisites.variables
    # Z3 needs a newer libstdc++ than many systems have.
    variables["CXXSTDLIB"] = "static:-bundle=stdc++" if RUBY_PLATFORM.include?("linux")
    sh variables, "cargo build --release --locked --package ote --features vendored"
    folder = "lib/ote/#{RUBY_VERSION[/\d+\.\d+/]}"
    mkdir_p folder
    library = "#{ENV.fetch("CARGO_TARGET_DIR", "target")}/release/libote.#{RbConfig::CONFIG["SOEXT"]}"
    cp library, "#{folder}/ote.#{RbConfig::CONFIG["DLEXT"]}"
  end

  desc "Pack the extensions under lib/ote into a gem for PLATFORM"
  task native: "LICENSE-Z3" do
    require "rubygems/package"
    extensions = Dir["lib/ote/[0-9]*/ote.*"]
    abort "gem:native: there is no extension to pack. Run `rake gem:extension` first." if extensions.empty?
    versions = extensions.map { |path| Gem::Version.new(path.split("/")[2]) }
    spec = Gem::Specification.load("ote.gemspec").dup
    spec.platform = ENV.fetch("PLATFORM", Gem::Platform.local)
    spec.files = spec.files.grep_v(/\A(crates|ext|Cargo)/) + extensions + ["LICENSE-Z3"]
    spec.extensions = []
    spec.required_ruby_version = [">= #{versions.min}", "< #{Gem::Version.new("#{versions.max}.0").bump}"]
    Gem::Package.build(spec)
  end
end
