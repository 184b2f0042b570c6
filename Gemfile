# frozen_string_literal: true

source ENV.fetch("GEM_SOURCE") { Gem.sources.first.uri.to_s }

gemspec

gem "actionmailer"
gem "activejob"
gem "activestorage"
gem "bcrypt"
gem "cancancan"
gem "mysql2"
gem "net-smtp"
gem "pg"
gem "rake"
gem "rbs"
gem "rubocop", "~> 1.39.0"
gem "sidekiq", require: false
gem "sqlite3", ">= 1.4"

# Debian 13 has no packages of these, so their specs run on Debian 12.
unless File.exist?("/etc/debian_version") && File.read("/etc/debian_version").start_with?("13")
  gem "devise"
  gem "pundit"
end
