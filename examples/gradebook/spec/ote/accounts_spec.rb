# frozen_string_literal: true

require "rails_helper"
require "ote/rspec"

RSpec.describe AccountsController, type: :controller do
  handler "accounts#show" do
    get :show, session: { user_id: ote.user_id }
  end

  handler "accounts#update" do
    patch :update, session: { user_id: ote.user_id }
  end
end
