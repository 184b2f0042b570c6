# frozen_string_literal: true

# The grade sheet, which is the running example of the paper.
class GradesController < ApplicationController
  def index
    return head :forbidden unless current_role.is_instructor?

    @grades = Grade.where(course_id: current_role.course_id)
  end
end
