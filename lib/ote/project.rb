# frozen_string_literal: true

require_relative "application"
require_relative "config_file"
require_relative "constraints"
require_relative "discovery"
require_relative "extension"
require_relative "fingerprint"
require_relative "schema"
require_relative "settings"

module Ote
  # What every task starts from: the booted application with its settings, schema and handlers.
  class Project
    attr_reader :settings

    def initialize
      @settings = Ote.settings
      # Once now, so that a typo does not wait for the boot, and again below, so that the environment wins.
      settings.read_environment(ENV.to_h)
      Extension.load
      Fingerprint.start
      Discovery.start
      Application.boot
      ConfigFile.load
      settings.read_environment(ENV.to_h)
    end

    def constraints = @constraints ||= Constraints.new(settings.constraints)

    def declaration = @declaration ||= Schema.new(constraints).to_json
    def schema = @schema ||= Native::Schema.new(declaration).tap(&:check)

    # The handlers that HANDLER selects.
    def handlers = @handlers ||= Discovery.handlers(settings)
  end
end
