# frozen_string_literal: true

require "json"
require "rails/generators"
require "tempfile"
require "ote"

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

    desc "Writes config/ote.rb, and handlers for each GET route in spec/ote/handlers_spec.rb."

    def create_files
      texts = behavior == :invoke ? scaffold : Hash.new("")
      create_file "config/ote.rb", CONFIG.sub(/^Ote.configure.*\n/) { _1 + texts["settings"].indent(2) }
      create_file "spec/ote/handlers_spec.rb", texts["spec"]
      say "\nNext, run `bundle exec rake ote:extract`." if behavior == :invoke
    end

    private

    def scaffold
      Tempfile.create("ote") do |file|
        Launcher.run("ote:scaffold", "OUTPUT" => file.path)
        JSON.load_file(file.path)
      end
    end
  end
end
