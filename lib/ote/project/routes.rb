# frozen_string_literal: true

module Ote
  class Project
    # The application's own GET routes that lead to an action.
    module Routes
      # `path` has its optional parts taken out.
      Route = Struct.new(:controller, :action, :path, :requirements) do
        def name = "#{controller.controller_path}##{action}"
        def to_s = "GET #{path} (#{name})"
        def templates = Dir.glob("#{action}.*", base: "#{Source::ROOT}app/views/#{controller.controller_path}")
      end

      class << self
        def all
          Compatibility.load_routes
          routes = Rails.application.routes.routes.select { |route| route.verb.empty? || route.verb.include?("GET") }
          routes.filter_map { |route| describe(route) }.uniq { |route| [route.name, route.path] }
        end

        # `actions` are named as "PostsController#show".
        def without(actions, handlers)
          all.reject { actions.include?("#{_1.controller}##{_1.action}") || handlers.include?(_1.name) }
        end

        private

        def describe(route)
          name, action = route.defaults.values_at(:controller, :action)
          controller = name && action && own_controller(name)
          return unless controller

          found = Route.new(controller, action.to_s, required_part(route.path.spec.to_s), route.requirements)
          found if controller.action_methods.include?(found.action) || found.templates.any?
        end

        def own_controller(name)
          controller = "#{name.camelize}Controller".safe_constantize
          controller if controller && Source.own?(Object.const_source_location(controller.name).first.to_s)
        end

        def required_part(path) = path.include?("(") ? required_part(path.gsub(/\([^()]*\)/, "")) : path.presence || "/"
      end
    end
  end
end
