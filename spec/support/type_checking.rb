# frozen_string_literal: true

# Ote's code runs in the processes that specs start, so that is where RBS's runtime checker must watch it.
module TypeChecking
  def self.environment = {}
end
