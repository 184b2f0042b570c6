# frozen_string_literal: true

class Grade < ApplicationRecord
  belongs_to :course
  belongs_to :student, class_name: "User"

  validates :score, inclusion: { in: 0..100 }
end
