# frozen_string_literal: true

require_relative "routes"
require_relative "scaffold/request"
require_relative "scaffold/sign_in"

module Ote
  # Writes the text of a first spec, with a handler for each GET route. The install generator runs this as a task, since
  # the types of parameters come from models, which need a database.
  class Scaffold
    def initialize(_project)
      @sign_in = SignIn.new
    end

    def call
      File.write(ENV.fetch("OUTPUT"), spec)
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
        # Add the query parameters that an action reads, as in `params: { q: ote.param(:q, optional: true) }`.
        RSpec.describe "Handlers", type: :request do
        #{handlers.join("\n\n").indent(2)}
        end
      RUBY
    end

    def handlers
      Routes.all.group_by(&:name).values.flat_map do |routes|
        routes.map.with_index do |route, index|
          handler(index.zero? ? route.name : "#{route.name} #{route.path}", route)
        end
      end
    end

    def handler(name, route)
      "handler #{name.inspect} do\n#{[*@sign_in.line(route.controller), Request.new(route)].join("\n").indent(2)}\nend"
    end
  end
end
