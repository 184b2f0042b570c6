# frozen_string_literal: true

module Ote
  class Handler
    # The state outside the database that a request commonly leaves behind, and that would steer the next run.
    module ThreadState
      class << self
        def isolate(&)
          clear
          I18n.with_locale(I18n.locale) { Time.use_zone(Time.zone) { Caches.isolate(&) } }
        ensure
          clear
        end

        private

        def clear
          ActiveSupport::CurrentAttributes.clear_all
          RequestStore.clear! if defined?(RequestStore)
          Warden.try(:test_reset!) if defined?(Warden)
          Mail::TestMailer.deliveries.clear if defined?(Mail::TestMailer)
        end
      end
    end
  end
end
