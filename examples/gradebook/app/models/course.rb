# frozen_string_literal: true

class Course < ApplicationRecord
  has_many :announcements
  has_many :grades
  has_many :roles

  validates :title, presence: true
end
