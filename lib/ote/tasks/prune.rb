# frozen_string_literal: true

module Ote
  module Tasks
    # `rake ote:prune`: brings db/policy.sql into line with db/policy.broad.sql, without running a handler.
    class Prune
      def initialize(project)
        @project = project
      end

      def call
        settings = @project.settings
        output = Output.new(settings.output_dir)
        output.exclusively do
          Extraction::Evidence.following_policy(settings) do
            Console.puts Review::Broadening.of_files(@project).write(output)
          end
        end
        :ok
      end
    end
  end
end
