# frozen_string_literal: true

class Announcement < ApplicationRecord
  belongs_to :course

  validates :title, presence: true

  scope :published, -> { where(publish_at: ..Time.current) }
end
