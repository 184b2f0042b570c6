# frozen_string_literal: true

class AnnouncementsController < ApplicationController
  def index
    @announcements = Announcement.where(course_id: current_role.course_id)
    @announcements = @announcements.published unless current_role.is_instructor?
  end

  def create
    return head :forbidden unless current_role.is_instructor?

    Announcement.create!(course_id: current_role.course_id, publish_at: Time.current, **text)
    head :created
  end

  def update
    return head :forbidden unless current_role.is_instructor?

    Announcement.find_by!(id: params[:id], course_id: current_role.course_id).update!(text)
    head :no_content
  end

  private

  def text = params.require(:announcement).permit(:title, :body).to_h.symbolize_keys
end
