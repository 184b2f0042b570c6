# frozen_string_literal: true

require "rbconfig"
require "shellwords"
require_relative "../../lib/ote/support/prerequisites"

missing = Ote::Prerequisites.missing
abort "Ote cannot be built here.\n#{missing.join("\n")}" if missing.any?

profile = ENV.fetch("OTE_CARGO_PROFILE", "release")
own_target = File.expand_path("target")
target = ENV.fetch("CARGO_TARGET_DIR", own_target)
library = "#{target}/#{profile == "dev" ? "debug" : profile}/libote.#{RbConfig::CONFIG["SOEXT"]}"
build = ["env", *Ote::Prerequisites.variables.map { _1.join("=") }, Ote::Prerequisites.cargo, "build", "--locked",
         "--package", "ote", "--profile", profile, "--target-dir", target,
         "--manifest-path", File.expand_path("Cargo.toml", __dir__)]

File.write("Makefile", <<~MAKE)
  sitearchdir = #{RbConfig::CONFIG["sitearchdir"]}

  all:
  \t#{build.shelljoin}

  install: all
  \tmkdir -p "$(sitearchdir)/ote"
  \tcp #{library.shellescape} "$(sitearchdir)/ote/ote.#{RbConfig::CONFIG["DLEXT"]}"
  \trm -rf #{own_target.shellescape}

  clean:
MAKE
