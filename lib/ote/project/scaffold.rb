# frozen_string_literal: true

module Ote
  class Project
    # The text of a first spec, with handlers for each GET route, and the settings that they need.
    class Scaffold
      def initialize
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
          RSpec.describe "Handlers", type: :request do
          #{handlers.join("\n\n").indent(2)}
          end
        RUBY
      end

      private

      def handlers
        Routes.all.group_by(&:name).values.flat_map do |routes|
          routes.each_with_index.flat_map { |it, n| pair(n.zero? ? it.name : "#{it.name} #{it.path}", it) }
        end
      end

      def pair(name, route)
        request = Request.new(route).to_s
        sign_in = @sign_in.line(route.controller) or return [handler(name, request)]

        [handler(name, sign_in, request), handler("#{name} (visitor)", request)]
      end

      def handler(name, *lines) = "handler #{name.inspect} do\n#{lines.join("\n").indent(2)}\nend"
    end
  end
end
