# frozen_string_literal: true

require "json"

module Ote
  module Tasks
    # The task that `rails generate ote:install` starts, since the types of parameters come from models, which need a
    # database. It writes the generator's texts to OUTPUT.
    class Scaffold
      def initialize(_project)
        @scaffold = Project::Scaffold.new
      end

      def call
        File.write(ENV.fetch("OUTPUT"), JSON.generate({ spec: @scaffold.spec, settings: @scaffold.settings }))
        :ok
      end
    end
  end
end
