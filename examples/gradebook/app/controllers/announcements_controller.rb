# frozen_string_literal: true

class AnnouncementsController < ApplicationController
  def index
    @announcements = Announcement.where(course_id: current_role.course_id)
    @announcements = @announcements.published unless current_role.is_instructor?
  end
end
