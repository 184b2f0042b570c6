# frozen_string_literal: true

module Ote
  class Project
    # The application's own routes that lead to an action.
    module Routes
      # Of the verbs that write, an action is requested with the first that it takes.
      VERBS = %w[GET POST PATCH PUT DELETE].freeze

      # `path` has its optional parts taken out.
      Route = Struct.new(:verb, :controller, :action, :path, :requirements) do
        def name = "#{controller.controller_path}##{action}"
        def to_s = "#{verb} #{path} (#{name})"
        def answered? = controller.action_methods.include?(action) || templates.any?
        def templates = Dir.glob("#{action}.*", base: "#{Source::ROOT}app/views/#{controller.controller_path}")
      end

      class << self
        def all
          Compatibility.load_routes
          routes = VERBS.product(Rails.application.routes.routes.to_a)
          routes.select { |verb, route| takes?(route, verb) }.filter_map { describe(*_1) }
                .uniq { |route| [route.name, route.path, route.verb == "GET"] }
        end

        # `actions` are named as "PostsController#show". The name of a handler may start with that of its route.
        def without(actions, handlers)
          names = handlers.map { _1[/\S+/] }
          all.reject { actions.include?("#{_1.controller}##{_1.action}") || names.include?(_1.name) }
        end

        private

        def own?(controller) = Source.own?(Object.const_source_location(controller.name)&.first.to_s)
        def takes?(route, verb) = route.verb.empty? || route.verb.include?(verb)

        def describe(verb, route)
          name, action = route.defaults.values_at(:controller, :action)
          controller = name && action && own_controller(name, verb)
          return unless controller

          Route.new(verb, controller, action.to_s, required_part(route.path.spec.to_s), route.requirements)
               .then { _1 if _1.answered? }
        end

        # A gem's counts if it inherits from one of the application's, as Devise's do, and the route may write.
        def own_controller(name, verb)
          controller = "#{name.camelize}Controller".safe_constantize or return
          classes = verb == "GET" ? [controller] : controller.ancestors.grep(Class).filter(&:name)
          controller if classes.any? { own?(_1) }
        end

        def required_part(path) = path.include?("(") ? required_part(path.gsub(/\([^()]*\)/, "")) : path.presence || "/"
      end
    end
  end
end
