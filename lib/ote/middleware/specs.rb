# frozen_string_literal: true

module Ote
  class Middleware
    # Puts the middleware in front of the routes, since the stack is frozen by the time that specs load.
    module Specs
      class << self
        def install(options, &parameters)
          return if Project.in_task?

          parameters ||= Ote.method(:session_parameters)
          routes = Rails.application.routes
          middleware = Middleware.new(@inner ||= routes.method(:call), **options, &parameters)
          routes.define_singleton_method(:call) { |env| Specs.call(middleware, env, options.fetch(:mode, :raise)) }
        end

        # A violation fails the spec even if the application rescues it.
        def call(middleware, env, mode)
          middleware.call(env).tap { raise env[GUARD].violation if mode == :raise && env[GUARD].violation }
        end
      end
    end
  end
end
