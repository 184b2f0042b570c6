# frozen_string_literal: true

# For TestApp: an application whose handlers are each one action, given as code.
module Requests
  SIGN_IN = "ote.session(user_id: ote.user_id)"

  # `base` is the body of the controller, which inherits from `parent`.
  def self.of(actions, base: "", parent: "ActionController::Base", sign_in: SIGN_IN, type: :integer)
    methods = actions.map { |name, code| "def #{name}\n#{code}\nhead :ok unless performed?\nend\n" }
    params = "{ id: ote.param(:id, :#{type}), q: ote.param(:q) }"
    { routes: actions.keys.map { "get '#{_1}', to: 'pages##{_1}'" }.join("\n"),
      handlers: actions.keys.map { "handler('#{_1}') { #{sign_in}; get '/#{_1}', params: #{params} }" }.join("\n"),
      "app/controllers/pages_controller.rb" => <<~RUBY }
        class PagesController < #{parent}
          def my_id = session[:user_id]
          #{base}
          #{methods.join}
        end
      RUBY
  end

  # The line of a model that serialises a column as JSON, or as YAML of this class.
  def self.serialize(column, kind)
    return "serialize :#{column}, #{kind}" if Gem.loaded_specs["activerecord"].version < Gem::Version.new("7.1")

    "serialize :#{column}, coder: #{kind == JSON ? "JSON" : "YAML, type: #{kind}"}"
  end

  def self.controllers(bodies)
    bodies.to_h do |name, body|
      ["app/controllers/#{name}_controller.rb",
       "class #{name.split("_").map(&:capitalize).join}Controller < ApplicationController\n#{body}\nend\n"]
    end
  end

  def self.models(bodies)
    bodies.to_h do |heading, body|
      name, parent = heading.split(" < ")
      ["app/models/#{name.gsub(/\B([A-Z])/, '_\1').downcase}.rb",
       "class #{name} < #{parent || "ActiveRecord::Base"}\n#{body}\nend\n"]
    end
  end
end
