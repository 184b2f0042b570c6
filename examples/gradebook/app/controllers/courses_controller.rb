# frozen_string_literal: true

class CoursesController < ApplicationController
  def index
    @courses = Course.joins(:roles).where(roles: { user_id: current_user_id })
  end
end
