# frozen_string_literal: true

require_relative "broadening"
require_relative "output"

module Ote
  # `rake ote:prune`: brings db/policy.sql into line with db/policy.broad.sql, without running a handler.
  class Pruning
    def initialize(project)
      @project = project
    end

    def call
      settings = @project.settings
      output = Output.new(settings.output_dir)
      output.exclusively do
        Evidence.following_policy(settings) { Console.puts Broadening.of_files(@project).write(output) }
      end
      :ok
    end
  end
end
