# frozen_string_literal: true

require_relative "ote/errors"
require_relative "ote/version"

# Extracts the access policy of a Rails application. Loading this file only adds rake tasks; see Ote::Command.
module Ote
  class << self
    def settings
      require_relative "ote/settings"
      @settings ||= Settings.new
    end

    def configure
      yield settings
    end
  end
end

require_relative "ote/railtie" if defined?(Rails::Railtie)
