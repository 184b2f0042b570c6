# frozen_string_literal: true

require "ote/rspec"

# Each handler makes a request with symbolic inputs, and `rake ote:extract` runs it on every path.
# A cookie signs the user in, as `config.session_cookie` in config/ote.rb says.
# Ote also sends whatever else an action reads from its request. `ote.leave_out(:name)` stops that.
RSpec.describe "Handlers", type: :request do
  handler "users#show" do
    ote.sign_in
    get "/users/#{ote.param(:id, :integer)}"
  end

  handler "users#show (visitor)" do
    get "/users/#{ote.param(:id, :integer)}"
  end

  handler "messages#index" do
    ote.sign_in
    get "/rooms/#{ote.param(:room_id, :integer)}/messages", params: { before: ote.param(:before, :string, optional: true), after: ote.param(:after, :string, optional: true) }
  end

  handler "messages#index (visitor)" do
    get "/rooms/#{ote.param(:room_id, :integer)}/messages", params: { before: ote.param(:before, :string, optional: true), after: ote.param(:after, :string, optional: true) }
  end

  handler "rooms#show /rooms/:id" do
    ote.leave_out(:message_id) # That is another page, with the messages around one.
    ote.sign_in
    get "/rooms/#{ote.param(:id, :integer)}"
  end

  handler "rooms#show /rooms/:id (visitor)" do
    get "/rooms/#{ote.param(:id, :integer)}"
  end

  handler "searches#index" do
    ote.sign_in
    get "/searches", params: { q: ote.param(:q, :string, optional: true) }
  end

  handler "searches#index (visitor)" do
    get "/searches", params: { q: ote.param(:q, :string, optional: true) }
  end
end
