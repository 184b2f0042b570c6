# frozen_string_literal: true

require "json"
require_relative "routes"
require_relative "scaffold/request"
require_relative "scaffold/sign_in"

module Ote
  # Writes the text of a first spec, with handlers for each GET route. The install generator runs this as a task, since
  # the types of parameters come from models, which need a database.
  class Scaffold
    def initialize(_project)
      @sign_in = SignIn.new
    end

    def call
      File.write(ENV.fetch("OUTPUT"), JSON.generate({ spec:, settings: @sign_in.settings }))
      :ok
    end

    private

    def spec
      helper = %(require "rails_helper"\n) if File.exist?("spec/rails_helper.rb")
      <<~RUBY
        # frozen_string_literal: true

        #{helper}require "ote/rspec"

        # Each handler makes a request with symbolic inputs, and `rake ote:extract` runs it on every path.
        # #{@sign_in.explanation}
        # Add any other query parameter that an action reads, as in `params: { q: ote.param(:q, optional: true) }`.
        RSpec.describe "Handlers", type: :request do
        #{handlers.join("\n\n").indent(2)}
        end
      RUBY
    end

    def handlers
      Routes.all.group_by(&:name).values.flat_map do |routes|
        routes.each_with_index.flat_map { |route, n| pair(n.zero? ? route.name : "#{route.name} #{route.path}", route) }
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
