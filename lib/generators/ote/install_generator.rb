# frozen_string_literal: true

require "rails/generators"
require "tempfile"
require "ote/launcher"

module Ote
  # `rails generate ote:install`.
  class InstallGenerator < Rails::Generators::Base
    CONFIG = <<~RUBY
      # frozen_string_literal: true

      # Only Ote loads this file. `rake ote:constraints` lists what is derived from the schema and the models.
      Ote.configure do |config|
        # What else holds in every database, so that no impossible row is tried:
        # config.not_null Post, :published_at
        # config.values Role, :permissions, [[], [:read]]

        # Seconds for one handler.
        config.max_seconds = 600
      end
    RUBY

    desc "Writes config/ote.rb, and a handler for each GET route in spec/ote/handlers_spec.rb."

    def create_files
      spec = behavior == :invoke ? handlers : ""
      create_file "config/ote.rb", CONFIG
      create_file "spec/ote/handlers_spec.rb", spec
      say "\nNext, run `bundle exec rake ote:extract`." if behavior == :invoke
    end

    private

    def handlers
      Tempfile.create("ote") do |file|
        Launcher.run("ote:scaffold", "OUTPUT" => file.path)
        File.read(file.path)
      end
    end
  end
end
