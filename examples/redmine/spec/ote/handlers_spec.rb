# frozen_string_literal: true

require "rails_helper"
require "ote/rspec"

RSpec.describe "Redmine", type: :request do
  # Redmine's test environment does not verify session tokens.
  before { ote.session(user_id: ote.user(User.active).id) }

  # These choose another page: the API or a feed, a saved or a custom query, a redirect, or another language.
  before do
    ote.leave_out(*%w[format key jump query_id set_filter f fields sort c group_by t display_type without_default])
    ote.leave_out("header Accept-Language")
  end

  handler "news#show" do
    get "/news/#{ote.param(:id, :integer)}"
  end

  handler "documents#show" do
    get "/documents/#{ote.param(:id, :integer)}"
  end

  handler "projects#index" do
    # Each of these makes a custom query too.
    ote.leave_out(*%w[query status id name description parent_id is_public created_on])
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

# Ote finds a form's other fields. `uploads` is the API's name for `attachments`.
RSpec.describe "Redmine's forms", type: :request do
  before { ote.session(user_id: ote.user(User.active).id) }
  before { ote.leave_out("format", "key", "header Accept-Language", "news[uploads]", "document[uploads]") }

  let(:form) { { title: ote.param(:title) } }

  handler "news#create" do
    post "/projects/#{ote.param(:project_id, :integer)}/news", params: { news: form }
  end

  handler "news#update" do
    patch "/news/#{ote.param(:id, :integer)}", params: { news: form }
  end

  handler "documents#create" do
    post "/projects/#{ote.param(:project_id, :integer)}/documents", params: { document: form }
  end

  handler "documents#update" do
    patch "/documents/#{ote.param(:id, :integer)}", params: { document: form }
  end
end
