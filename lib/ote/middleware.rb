# frozen_string_literal: true

module Ote
  # Enforces the policy on each request to the chosen controllers.
  #
  #   config.middleware.use Ote::Middleware, mode: :log do |request|
  #     Ote.session_parameters(request)
  #   end
  class Middleware
    # The key under which a request has its guard.
    GUARD = "ote.guard"

    # A streamed body makes its queries after the controller has returned.
    class Body < Rack::BodyProxy
      def initialize(body, guard)
        super(body) { nil }
        @guard = guard
      end

      def each(&) = @guard.around { @body.each(&) }
    end

    # `controllers` has classes or their names, and takes in their subclasses. Nil is all.
    def initialize(app, mode: :raise, controllers: nil, policy: nil, &parameters)
      raise SetupError, "Ote::Middleware needs a block that gives the session parameters." unless parameters

      @app = app
      @mode = Enforcement::Guard.check_mode(mode)
      @policy = policy
      @names = controllers && Array(controllers).map(&:to_s)
      @parameters = parameters
    end

    def call(env)
      return @app.call(env) if Project.in_task?

      guard = env[GUARD] = guard_for(env)
      status, headers, body = guard.around { @app.call(env) }
      [status, headers, body.is_a?(Array) ? body : Body.new(body, guard)]
    end

    private

    def guard_for(env)
      chosen = @names&.map { |name| controller(name) }
      Enforcement::Guard.new(Enforcement.enforcer(@policy), mode: @mode, due: -> { due?(env, chosen) }) do
        @parameters.call(ActionDispatch::Request.new(env))
      end
    end

    def due?(env, chosen)
      instance = env["action_controller.instance"]
      !instance.nil? && (!chosen || chosen.any? { |controller| instance.is_a?(controller) })
    end

    # Classes are looked up for each request, since Rails reloads them.
    def controller(name)
      found = (name.end_with?("Controller") ? name : "#{name.camelize}Controller").safe_constantize
      found.is_a?(Class) ? found : raise(SetupError, "Ote::Middleware: there is no controller #{name}.")
    end
  end
end
