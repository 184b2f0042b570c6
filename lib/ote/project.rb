# frozen_string_literal: true

module Ote
  # What every task starts from: the booted application with its settings, schema and handlers.
  class Project
    class << self
      attr_writer :in_task

      # Whether this process is one of Ote's tasks, and not the application's own.
      def in_task? = @in_task || false
    end

    attr_reader :settings

    # If it is `watched`, what the boot and the handlers use is noted, and so are the application's branches.
    def initialize(watched: false)
      Project.in_task = true
      @settings = Ote.settings
      # Once now, so that a typo does not wait for the boot, and again below, so that the environment wins.
      settings.read_environment(ENV.to_h)
      Extension.load
      boot(watched)
      settings.read_environment(ENV.to_h)
    end

    def constraints = @constraints ||= Dependencies::Tables.aside { Schema::Constraints.new(settings.constraints) }

    def declaration = @declaration ||= Dependencies::Tables.aside { Schema::Declaration.new(constraints).to_json }
    def schema = @schema ||= Native::Schema.new(declaration).tap(&:check)

    # The first call ends the boot.
    def fingerprint = @fingerprint ||= Fingerprint.new(self, [settings.output_dir, settings.shards_dir])

    # The handlers that HANDLER selects.
    def handlers = @handlers ||= Discovery.handlers(settings).tap { Native::Signals.install }

    private

    # A trap that the application or its specs set takes the place of Ote's handlers, so they are installed again.
    def boot(watched)
      Native::Signals.install
      Branches.install if watched
      Dependencies.start if watched
      Application.boot
      ConfigFile.load
      Native::Signals.install
    end
  end
end
