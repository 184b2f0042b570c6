# frozen_string_literal: true

require "json"

module Ote
  module Tasks
    # The task that `rails generate ote:install` starts, since the types of parameters come from models, which need a
    # database. It writes the generator's texts to OUTPUT.
    class Scaffold
      def initialize(project)
        @settings = project.settings
      end

      def call
        scaffold = Project::Scaffold.new(Project::Routes.without(actions, names))
        texts = { spec: scaffold.spec, addition: scaffold.addition, settings: scaffold.settings }
        File.write(ENV.fetch("OUTPUT"), JSON.generate(texts))
        :ok
      end

      private

      def names = @names ||= Project::Discovery.names

      # A handler can have any name. The last extraction has seen which actions it comes to.
      def actions
        summary = JSON.load_file(File.join(@settings.output_dir, "summary.json"))
        summary["handlers"].select { names.include?(_1["name"]) }.flat_map { _1.fetch("actions", []) }
      rescue SystemCallError, JSON::ParserError
        []
      end
    end
  end
end
