# frozen_string_literal: true

module Ote
  VERSION = "0.1.0"
end
