# frozen_string_literal: true

module Ote
  module Enforcement
    # Puts values as the database holds them.
    module Values
      class << self
        def session(enforcer, parameters)
          unless parameters.is_a?(Hash)
            raise SetupError, "session parameters are a hash, as in `{ MyUserId: 1 }`, not a #{parameters.class}."
          end

          names = parameters.keys.map(&:to_s)
          enforcer.session(names, parameters.values, now, Ote.settings.enforce_seconds) { text(_1) }
        end

        # In microseconds.
        def now = Time.now.then { |time| ((time.to_r + (local? ? time.utc_offset : 0)) * 1_000_000).to_i }

        # For what the extension cannot read by itself. Nil if it has no text.
        def text(value)
          case value
          when Time, DateTime then (local? ? value.getlocal : value.getutc).strftime("%F %T.%6N")
          when Date then value.strftime("%F")
          when BigDecimal then value.to_s("F")
          when Symbol then value.name
          end
        end

        private

        def local? = Compatibility.default_timezone == :local
      end
    end
  end
end
