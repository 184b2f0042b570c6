# frozen_string_literal: true

# What the specs need on every version of Rails. Each Gemfile adds Rails, and the sqlite3 that it asks for.
source ENV.fetch("GEM_SOURCE") { Gem.sources.first.uri.to_s }

gemspec path: ".."

gem "bcrypt"
gem "cancancan"
gem "mysql2"
gem "net-smtp"
gem "pg"
gem "rake"
gem "rbs"
%w[bootsnap haml sidekiq simplecov slim].each { gem _1, require: false }

# Debian 13 has no packages of these, so their specs run on Debian 12.
unless File.exist?("/etc/debian_version") && File.read("/etc/debian_version").start_with?("13")
  gem "devise"
  gem "pundit"
end
