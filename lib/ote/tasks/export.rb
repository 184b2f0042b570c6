# frozen_string_literal: true

require "json"

module Ote
  module Tasks
    # `rake ote:export`: writes db/policy.sql and the constraints as a Blockaid policy folder.
    class Export
      def initialize(project)
        @project = project
        @dir = File.expand_path(ENV["OUTPUT"].presence || "#{project.settings.output_dir}/blockaid", Source::ROOT)
        format = ENV["FORMAT"].presence || "blockaid"
        raise SetupError, "FORMAT must be blockaid, not #{format.inspect}." unless format.casecmp?("blockaid")
      end

      def call
        export = JSON.parse(Native::Policy.blockaid(@project.schema, JSON.generate({ path: Output.policy! })))
        Output.new(@dir).write_files(export["files"])
        Console.puts export["warnings"], "Wrote #{export["files"].keys.to_sentence} to #{Source.relative(@dir)}."
        :ok
      end
    end
  end
end
