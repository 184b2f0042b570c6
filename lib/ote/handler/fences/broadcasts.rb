# frozen_string_literal: true

module Ote
  class Handler
    class Fences
      # Drops what is sent through Action Cable. Its adapter for tests would keep every run's messages for the next.
      module Broadcasts
        def self.install = (ActionCable::Server::Broadcasting.prepend(self) if defined?(ActionCable))

        def broadcast(*, **) = Fences.stop?(:broadcasts) { "a broadcast" } ? nil : super
      end
    end
  end
end
