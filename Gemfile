# frozen_string_literal: true

source ENV.fetch("GEM_SOURCE") { Gem.sources.first.uri.to_s }

gemspec

gem "actionmailer"
gem "activejob"
gem "devise"
gem "net-smtp"
gem "rake"
gem "rbs"
gem "rubocop", "~> 1.39.0"
