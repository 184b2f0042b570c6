# frozen_string_literal: true

require "rails_helper"
require "ote/rspec"

RSpec.describe "Redmine", type: :request do
  # Redmine's test environment does not verify session tokens.
  before { ote.session(user_id: ote.user(User.active).id) }

  handler "news#show" do
    get "/news/#{ote.param(:id, :integer)}"
  end

  handler "documents#show" do
    get "/documents/#{ote.param(:id, :integer)}"
  end

  handler "projects#index" do
    get "/projects"
  end

  handler "projects#show" do
    get "/projects/#{ote.param(:id, :integer)}"
  end

  handler "issues#show" do
    get "/issues/#{ote.param(:id, :integer)}"
  end

  handler "users#show" do
    get "/users/#{ote.param(:id, :integer)}"
  end
end
