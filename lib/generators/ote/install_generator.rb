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
    SETTINGS = "config/ote.rb"
    HANDLERS = "spec/ote/handlers_spec.rb"

    desc "Writes #{SETTINGS}, and handlers in #{HANDLERS} for each route that has none."

    def create_files
      return [SETTINGS, HANDLERS].each { create_file(_1, "") } unless behavior == :invoke

      texts = scaffold
      create_file SETTINGS, CONFIG.sub(/^Ote.configure.*\n/) { _1 + texts["settings"].indent(2) } unless has?(SETTINGS)
      add_handlers(texts)
    end

    private

    def has?(path) = File.exist?(File.expand_path(path, destination_root))

    def add_handlers(texts)
      return say "Every route has a handler." if has?(HANDLERS) && !texts["addition"]

      has?(HANDLERS) ? append_to_file(HANDLERS, "\n#{texts["addition"]}") : create_file(HANDLERS, texts["spec"])
      say "\nNext, run `bundle exec rake ote:extract`."
    end

    def scaffold
      Tempfile.create("ote") do |file|
        Launcher.run("ote:scaffold", "OUTPUT" => file.path)
        JSON.load_file(file.path)
      end
    end
  end
end
