# frozen_string_literal: true

class Course < ApplicationRecord
  has_many :announcements
  has_many :grades
  has_many :roles

  validates :title, presence: true

  # A bug that is kept for Ote to find, as in the paper: this hides the column's own method, and is always nil.
  def exam? = @exam
end
