# frozen_string_literal: true

require_relative "broadening"
require_relative "check/changes"
require_relative "check/origins"
require_relative "difference"
require_relative "extraction"
require_relative "formats"
require_relative "merging"

module Ote
  # `rake ote:check`: extracts again, and compares the result with db/policy.sql by meaning. It leaves that file alone.
  class Check
    def initialize(project)
      @project = project
      @formats = Formats.new
    end

    def call
      read_committed
      listing = @formats.aside { extraction.explore { |results| compare(results) } }
      @formats.write(listing)
      listing.outcome
    end

    private

    def extraction
      if @project.settings.shard
        raise SetupError,
              "one shard cannot be checked. Run `rake ote:extract` for each, and `rake ote:check SHARD_DIR=dir`."
      end

      (@project.settings.shards ? Merging : Extraction).new(@project, saving: false)
    end

    # Before the handlers run, so that a mistake in the file does not wait for them.
    def read_committed
      arguments = [@project.schema, Output.policy!]
      begin
        Native::PolicyFile.count(*arguments)
      rescue SetupError => e
        raise SetupError, "#{e.message} If the schema has changed, run `rake ote:extract` and review the result."
      end
    end

    # With some handler missing, a view that nothing reads proves nothing.
    def compare(results)
      fresh = Broadening.of_results(@project, results)
      whole = results.all?(&:complete?) && !@project.settings.handler_filter
      difference = Difference.new(@project, { path: Output::POLICY, text: fresh.text }, { path: Output::POLICY },
                                  both: whole)
      Changes.new(difference, Origins.new(@project, fresh), results, whole:).listing(@project.settings.exclusions)
    end
  end
end
