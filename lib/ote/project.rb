# frozen_string_literal: true

require_relative "application"
require_relative "constraints"
require_relative "discovery"
require_relative "extension"
require_relative "fingerprint"
require_relative "schema"
require_relative "settings"

module Ote
  # What every task starts from: the booted application with its settings, schema and handlers.
  class Project
    CONFIG = "config/ote.rb"

    attr_reader :settings

    def initialize
      @settings = Ote.settings
      # Once now, so that a typo does not wait for the boot, and again below, so that the environment wins.
      settings.read_environment(ENV.to_h)
      Extension.load
      Fingerprint.start
      Discovery.start
      Application.boot
      load_config
      settings.read_environment(ENV.to_h)
    end

    def constraints = @constraints ||= Constraints.new(settings.constraints)

    def declaration = @declaration ||= Schema.new(constraints).to_json
    def schema = @schema ||= Native::Schema.new(declaration).tap(&:check)

    # The handlers that HANDLER selects.
    def handlers = @handlers ||= Discovery.handlers(settings)

    private

    def load_config
      path = File.join(Source::ROOT, CONFIG)
      return unless File.exist?(path)

      Source.blame("#{CONFIG} does not load") do
        check_form(File.binread(path))
        load path
      end
    end

    # To Ruby, a file whose lines end in CR is one line, so a comment at its top would hide every setting.
    def check_form(bytes)
      raise SetupError, "#{CONFIG} is in UTF-16. Save it as UTF-8." if bytes.start_with?("\xFF\xFE".b, "\xFE\xFF".b)
      return if bytes.include?("\n") || !bytes.strip.include?("\r")

      raise SetupError, "#{CONFIG} has lines that end in CR alone. Save it with LF or CRLF."
    end
  end
end
