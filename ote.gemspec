# frozen_string_literal: true

require_relative "lib/ote/version"

Gem::Specification.new do |spec|
  spec.name = "ote"
  spec.version = Ote::VERSION
  spec.summary = "Extracts the access policy of a Rails application as SQL views"
  spec.description = "Ote runs request handlers concolically and writes what they can read from the database " \
                     "as SQL views, for people to review and commit."
  spec.authors = ["the Ote authors"]
  spec.license = "MIT"
  spec.required_ruby_version = ">= 3.1"
  spec.metadata["rubygems_mfa_required"] = "true"

  spec.files = Dir["lib/**/*.{rb,rake,patch,yml}", "sig/**/*.rbs", "{crates,ext}/**/*.{rs,rb,toml,css,js}",
                   "Cargo.{toml,lock}", "docs/*.md", "README.md", "CHANGELOG.md", "LICENSE", base: __dir__]
  spec.extensions = ["ext/ote/extconf.rb"]

  spec.add_dependency "actionpack", ">= 6.1"
  spec.add_dependency "activerecord", ">= 6.1"
  spec.add_dependency "railties", ">= 6.1"
  spec.add_dependency "rspec-rails", ">= 5.0"
  spec.add_dependency "zeitwerk", ">= 2.5"
end
