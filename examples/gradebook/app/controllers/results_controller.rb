# frozen_string_literal: true

class ResultsController < ApplicationController
  def show
    @course = current_role.course
    return head :forbidden if @course.exam?

    @grade = @course.grades.find_by(student_id: current_user_id) if @course.grades_released?
  end
end
