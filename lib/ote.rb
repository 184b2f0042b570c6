# frozen_string_literal: true

require_relative "ote/console"
require_relative "ote/errors"
require_relative "ote/version"

# Extracts the access policy of a Rails application. Loading this file only adds rake tasks; see Ote::Command.
module Ote
  autoload :Enforcement, File.expand_path("ote/enforcement", __dir__)
  autoload :Middleware, File.expand_path("ote/middleware", __dir__)

  class << self
    def settings
      @settings ||= require_relative("ote/settings").then { Settings.new }
    end

    def configure
      yield settings
    end

    # Checks each query of the block against the policy. The other keywords are the session parameters.
    def enforce(given = {}, mode: :raise, policy: nil, **parameters, &block)
      raise SetupError, "Ote.enforce needs a block, whose queries it checks." unless block
      return yield if Enforcement.in_task?

      Enforcement::Guard.new(Enforcement.enforcer(policy), mode:) { { **given, **parameters } }.start.around(&block)
    end

    # Those of the user who makes the request: by `config.session_cookie`, by Warden, or by `session[:user_id]`.
    def session_parameters(request)
      settings.cookie&.parameters(request) || { MyUserId: request.env["warden"]&.user&.id || request.session[:user_id] }
    end

    # Lets the block's queries through.
    def unchecked(&) = Enforcement::Context.unchecked(&)

    # Enforces the policy on every request that the specs make. It takes what Ote::Middleware does.
    def enforce_in_specs(**options, &) = Middleware::Specs.install(options, &)
  end
end

require_relative "ote/railtie" if defined?(Rails::Railtie)
