# frozen_string_literal: true

class AnnouncementsController < ApplicationController
  def index
    @announcements = Announcement.where(course_id: current_role.course_id)
    @announcements = @announcements.published unless current_role.is_instructor?
  end

  def destroy
    return head :forbidden unless current_role.is_instructor?

    Announcement.find_by!(id: params[:id], course_id: current_role.course_id).destroy
    head :no_content
  end
end
