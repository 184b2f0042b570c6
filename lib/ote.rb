# frozen_string_literal: true

require "zeitwerk"
require_relative "ote/errors"
require_relative "ote/version"

# Extracts the access policy of a Rails application. Loading this file only adds rake tasks.
module Ote
  Zeitwerk::Loader.new.tap do |loader|
    folder = "#{__dir__}/ote"
    loader.tag = "ote"
    loader.push_dir(folder, namespace: self)
    loader.collapse(%w[support tracing/rails schema/constraints/*_rules].map { "#{folder}/#{_1}" })
    loader.ignore("#{folder}/{errors,railtie,rspec,version}.rb", "#{folder}/[0-9]*")
    # Rails would otherwise load all of it in production.
    loader.do_not_eager_load(folder)
    loader.setup
  end

  class << self
    def settings = @settings ||= Project::Settings.new

    def configure
      yield settings
    end

    # Checks each query of the block against the policy. The other keywords are the session parameters.
    def enforce(given = {}, mode: :raise, policy: nil, **parameters, &block)
      raise SetupError, "Ote.enforce needs a block, whose queries it checks." unless block
      # A task must see what the code reads, whatever the last policy said.
      return yield if Project.in_task?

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
