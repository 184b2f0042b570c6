# frozen_string_literal: true

require "rails_helper"
require "ote/rspec"

RSpec.describe "diaspora", type: :request do
  before { sign_in ote.user(User) }

  # These choose another page: the mobile site, or a person by their user name.
  before { ote.leave_out("format", "username") }

  handler "people#stream" do
    get "/people/#{ote.param(:guid)}/stream.json"
  end

  handler "people#show" do
    get "/people/#{ote.param(:guid)}"
  end

  handler "posts#show" do
    get "/posts/#{ote.param(:id, :integer)}"
  end

  handler "notifications#index" do
    get "/notifications"
  end

  handler "conversations#index" do
    get "/conversations", params: { conversation_id: ote.param(:conversation_id, :integer, optional: true) }.compact
  end

  handler "comments#index" do
    get "/posts/#{ote.param(:post_id, :integer)}/comments.json"
  end
end
