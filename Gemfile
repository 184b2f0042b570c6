# frozen_string_literal: true

eval_gemfile "gemfiles/shared.rb"

gem "rails"
gem "rubocop", "~> 1.39.0"
gem "sqlite3", ">= 1.4"
