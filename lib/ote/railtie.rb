# frozen_string_literal: true

module Ote
  # Adds the rake tasks, and nothing else.
  class Railtie < Rails::Railtie
    rake_tasks { load File.expand_path("tasks/ote.rake", __dir__) }
  end
end
