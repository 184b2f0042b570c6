# frozen_string_literal: true

class AccountsController < ApplicationController
  def show
    @user = User.find(current_user_id)
  end
end
