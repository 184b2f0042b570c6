# frozen_string_literal: true

module Ote
  class Project
    # The text of a spec with handlers for some routes, and the settings that they need.
    class Scaffold
      def initialize(routes)
        @routes = routes
        @sign_in = SignIn.new
      end

      def settings = @sign_in.settings

      def spec
        helper = %(require "rails_helper"\n) if File.exist?("spec/rails_helper.rb")
        <<~RUBY
          # frozen_string_literal: true

          #{helper}require "ote/rspec"

          # Each handler makes a request with symbolic inputs, and `rake ote:extract` runs it on every path.
          # #{@sign_in.explanation}
          # Ote also sends whatever else an action reads from its request. `ote.leave_out(:name)` stops that.
          #{group.chomp}
        RUBY
      end

      # Nil if there is no route.
      def addition = (group if @routes.any?)

      private

      def group = %(RSpec.describe "Handlers", type: :request do\n#{handlers.join("\n\n").indent(2)}\nend\n)

      def handlers
        @routes.group_by(&:name).values.flat_map do |first, *others|
          pair(first.name, first) + others.flat_map { pair(other_name(_1), _1) }
        end
      end

      def other_name(route) = [route.name, *(route.verb unless route.verb == "GET"), route.path].join(" ")

      def pair(name, route)
        request = Request.new(route).to_s
        sign_in = @sign_in.line(route.controller) or return [handler(name, request)]

        [handler(name, sign_in, request), handler("#{name} (visitor)", request)]
      end

      def handler(name, *lines) = "handler #{name.inspect} do\n#{lines.join("\n").indent(2)}\nend"
    end
  end
end
