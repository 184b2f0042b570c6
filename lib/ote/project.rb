# frozen_string_literal: true

require_relative "application"
require_relative "config_file"
require_relative "constraints"
require_relative "discovery"
require_relative "extension"
require_relative "fingerprint"
require_relative "schema"
require_relative "settings"
require_relative "timings"

module Ote
  # What every task starts from: the booted application with its settings, schema and handlers.
  class Project
    attr_reader :settings

    # If it is `watched`, what the boot and the handlers use is noted.
    def initialize(watched: false)
      @settings = Ote.settings
      # Once now, so that a typo does not wait for the boot, and again below, so that the environment wins.
      settings.read_environment(ENV.to_h)
      Extension.load
      boot(watched)
      settings.read_environment(ENV.to_h)
    end

    def constraints = @constraints ||= Dependencies::Tables.aside { Constraints.new(settings.constraints) }

    def declaration = @declaration ||= Dependencies::Tables.aside { Schema.new(constraints).to_json }
    def schema = @schema ||= Native::Schema.new(declaration).tap(&:check)

    def timings = @timings ||= Timings.new(settings.output_dir)

    # The first call ends the boot.
    def fingerprint = @fingerprint ||= Fingerprint.new(self, [settings.output_dir, settings.shards_dir])

    # The handlers that HANDLER selects.
    def handlers = @handlers ||= Discovery.handlers(settings).tap { Native::Signals.install }

    private

    # A trap that the application or its specs set takes the place of Ote's handlers, so they are installed again.
    def boot(watched)
      Native::Signals.install
      Dependencies.start if watched
      Discovery.start
      Application.boot
      ConfigFile.load
      Native::Signals.install
    end
  end
end
