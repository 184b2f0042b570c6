# frozen_string_literal: true

require "zlib"

# An application with three pages that share little. Each run of a page adds its name to tmp/ran.
module Shop
  SCHEMA = %w[users items reviews].map { |table| <<~RUBY }.join
    create_table "#{table}", force: :cascade do |t|
      t.integer "owner_id"
      t.integer "kind", default: 1, null: false
    end
  RUBY
  FILES = {
    "app/models/user.rb" => "class User < ActiveRecord::Base\n  def self.me(id) = find_by(id: id)\nend\n",
    "app/models/item.rb" => "class Item < ActiveRecord::Base\n  def self.shown = where(kind: 11)\nend\n",
    "app/models/review.rb" => "class Review < ActiveRecord::Base\n  scope :shown, -> { where(kind: 21) }\nend\n",
    "app/helpers/reviews_helper.rb" => "module ReviewsHelper\n  def latest\n    Review.where(kind: 22)\n  end\nend\n",
    "app/views/reviews/show.html.erb" => "<%= Review.shown.to_a.size %> <%= latest.to_a.size %>",
    "config/initializers/kind.rb" => "KIND = 31\n", "data/kind.txt" => "32",
    "app/controllers/application_controller.rb" => <<~'RUBY',
      class ApplicationController < ActionController::Base
        before_action do
          File.write("tmp/ran", "#{controller_name}\n", mode: "a")
          File.write("tmp/stalled", Process.pid) && sleep(60) if File.delete("tmp/stall-#{controller_name}")
        rescue Errno::ENOENT
          nil
        end
      end
    RUBY
    "app/controllers/items_controller.rb" => <<~RUBY,
      class ItemsController < ApplicationController
        def show = Rails.root.join("tmp/closed").exist? ? head(:no_content) : render(json: Item.shown)
      end
    RUBY
    "app/controllers/reviews_controller.rb" => "class ReviewsController < ApplicationController\nend\n",
    "app/controllers/users_controller.rb" => <<~RUBY
      class UsersController < ApplicationController
        def show
          kinds = [KIND, File.read("data/kind.txt").to_i, ENV.fetch("KIND", 33).to_i]
          render json: [User.me(session[:user_id]), User.where(kind: kinds)]
        end
      end
    RUBY
  }.freeze
  PAGES = %w[items reviews users].freeze

  class << self
    def application
      TestApp.new(schema: SCHEMA, routes: PAGES.map { "get '#{_1}', to: '#{_1}#show'" }.join("\n"), **FILES,
                  handlers: PAGES.map { "handler('#{_1}') { ote.session(user_id: ote.user_id); get '/#{_1}' }\n" }.join)
    end

    # The same files in another folder, with other times.
    def copy(app, tmp: false)
      TestApp.new.tap do |other|
        FileUtils.cp_r((Dir.children(app.root) - (tmp ? [] : ["tmp"])).map { app.path(_1) }, other.root)
      end
    end

    # The pages that have run since the last call.
    def ran(app) = app.exist?("tmp/ran") ? app.read("tmp/ran").split.uniq.sort.tap { app.write("tmp/ran" => "") } : []

    # What an extraction has concluded, byte for byte, and what it shows a reviewer.
    def products(app)
      evidence = Dir["tmp/ote/evidence/*.gz", base: app.root].map { Zlib.gunzip(File.binread(app.path(_1))) }
      [app.read("db/policy.sql"), *PAGES.map { app.read(app.summary[_1]["policy"]) }, *evidence]
    end
  end
end
