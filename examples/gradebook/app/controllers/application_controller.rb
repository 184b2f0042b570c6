# frozen_string_literal: true

class ApplicationController < ActionController::Base
  rescue_from(ActiveRecord::RecordNotFound) { head :not_found }

  private

  def current_user_id = session[:user_id]

  def current_role = @current_role ||= Role.find_by!(user_id: current_user_id, course_id: params[:course_id])
end
