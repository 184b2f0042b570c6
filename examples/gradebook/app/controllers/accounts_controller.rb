# frozen_string_literal: true

class AccountsController < ApplicationController
  def show
    @user = User.find(current_user_id)
  end

  def update
    User.find(current_user_id).update_column(:name, params.require(:name))
    head :no_content
  end
end
