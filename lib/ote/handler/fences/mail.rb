# frozen_string_literal: true

module Ote
  class Handler
    class Fences
      # Drops mail at delivery. It is still rendered, since a mailer's queries are the handler's.
      module Mail
        def self.install
          require "mail" if defined?(ActionMailer)
          ::Mail::Message.prepend(self) if defined?(::Mail::Message)
        end

        def deliver = Fences.stop?(:mail) { "a mail" } ? self : super
        def deliver! = Fences.stop?(:mail) { "a mail" } ? self : super
      end
    end
  end
end
