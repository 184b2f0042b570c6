# frozen_string_literal: true

module Ote
  module Tasks
    # `rake ote:check`: extracts again, and compares the result with the policies by meaning. It leaves them alone.
    class Check
      def initialize(project)
        @project = project
        @formats = Review::Formats.new
      end

      def call
        read_committed
        listing = @formats.aside { extraction.explore { |results| Review::Changes.new(@project, results).listing } }
        @formats.write(listing)
        listing.outcome
      end

      private

      def extraction
        if @project.settings.shard
          raise SetupError,
                "one shard cannot be checked. Run `rake ote:extract` for each, and `rake ote:check SHARD_DIR=dir`."
        end

        (@project.settings.shards ? Extraction::Merging : Extraction).new(@project, saving: false)
      end

      # Before the handlers run, so that a mistake in the file does not wait for them.
      def read_committed
        arguments = [@project.schema, Output.policy!]
        begin
          Native::Policy.count(*arguments)
          Effect.beside(Output::POLICY).each { Native::Policy.size(@project.schema, _1.to_json) }
        rescue SetupError => e
          raise SetupError, "#{e.message} If the schema has changed, run `rake ote:extract` and review the result."
        end
      end
    end
  end
end
