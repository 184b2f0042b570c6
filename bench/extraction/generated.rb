# frozen_string_literal: true

require_relative "../../spec/support/test_app"

# Applications of a chosen size.
module Generated
  class << self
    # One handler, in which each of the user's flags guards one query.
    def dashboard(branches)
      numbers = (1..branches).to_a
      schema = "create_table(:users) { |t| #{numbers}.each { |n| t.boolean \"shows\#{n}\", null: false } }\n" \
               "create_table(:widgets) { |t| t.integer :kind, null: false }"
      action = numbers.map { |n| "Widget.where(kind: #{n}).count if user.shows#{n}" }.join("\n")
      TestApp.new(schema:, routes: "root 'dashboard#show'", handlers: handler("dashboard", "/"), **model("user"),
                  **model("widget"), **controller("dashboard", action))
    end

    # For each area: a handler, and three tables that refer to each other and to the users.
    def areas(count)
      names = Array.new(count) { |n| "area#{n}" }
      schema = ["create_table(:users) { |t| t.boolean :admin, null: false }", *names.map { tables(_1) }].join("\n")
      TestApp.new(schema:,
                  routes: names.map { "get '#{_1}/:id', to: '#{_1}#show'" }.join("\n"),
                  handlers: names.map { handler(_1, "/#{_1}/\#{ote.param(:id, :integer)}") }.join("\n"),
                  **model("user"), **names.map { area(_1) }.reduce(:merge))
    end

    private

    def handler(name, path) = %(handler("#{name}") { ote.session(user_id: ote.user_id); get "#{path}" })

    def model(name,
              body = "")
      { "app/models/#{name}.rb" => "class #{camel(name)} < ActiveRecord::Base\n#{body}\nend" }
    end

    def camel(name) = name.split("_").map(&:capitalize).join

    def controller(name, action) = { "app/controllers/#{name}_controller.rb" => <<~RUBY }
      class #{camel(name)}Controller < ActionController::Base
        def show
          user = User.find_by(id: session[:user_id]) or return head(:forbidden)
          #{action}
          head :ok
        end
      end
    RUBY

    def tables(name) = <<~RUBY
      create_table(:#{name}_boards) { |t| t.references :user, null: false; t.boolean :open, null: false }
      create_table(:#{name}_seats) { |t| t.references :user, :#{name}_board, null: false; t.boolean :lead, null: false }
      create_table(:#{name}_cards) { |t| t.references :user, :#{name}_board, null: false; t.boolean :draft, null: false }
    RUBY

    def area(name)
      child = "belongs_to :user\nbelongs_to :#{name}_board"
      { **model("#{name}_board", "belongs_to :user"), **model("#{name}_seat", child), **model("#{name}_card", child),
        **controller(name, <<~RUBY) }
          board = #{camel(name)}Board.find(params[:id])
          seat = #{camel(name)}Seat.find_by(user: user, #{name}_board: board)
          return head(:forbidden) unless board.open || seat || user.admin

          cards = #{camel(name)}Card.where(#{name}_board: board)
          (seat&.lead ? cards : cards.where(draft: false)).each { |card| card.user unless card.draft }
        RUBY
    end
  end
end
