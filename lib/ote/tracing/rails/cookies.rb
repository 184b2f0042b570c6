# frozen_string_literal: true

module Ote
  module Tracing
    # Gives a value its term back when it is read from a cookie. Signing and encrypting it leave only its text.
    module Cookies
      # For the signed and the encrypted jar, and the permanent one, which hands its values on.
      module Sealed
        def [](name) = Cookies.unseal(name, super)

        def []=(name, cookie)
          Cookies.writing(name, cookie) { super(name, _1) }
        end
      end

      # For the plain jar, which holds text.
      module Plain
        def []=(name, cookie)
          value = cookie.is_a?(Hash) ? cookie[:value] : cookie
          Cookies.note(name, value.to_s) if Terms.of(value)
          super
        end
      end

      # For a request.
      module Parsed
        def cookies = super.tap { |all| all.each { |name, text| all[name] = Cookies.restore(name, text) } }
      end

      class << self
        def install
          Hook.attach(ActionDispatch::Cookies::AbstractCookieJar, Sealed)
          Hook.attach(ActionDispatch::Cookies::CookieJar, Plain)
          Hook.attach(ActionDispatch::Request, Parsed)
        end

        def note(name, value) = (Tracing.run.cookies[name.to_s] ||= []).unshift(*leaves(value).select { Terms.of(_1) })

        def writing(name, cookie)
          return yield cookie unless Tracing.run

          note(name, cookie.is_a?(Hash) ? cookie[:value] || cookie["value"] : cookie)
          now = Clock.now
          Tracing.muted { Clock.stopped_at(now) { yield map(cookie) { Terms.concrete(_1) } } }
        end

        def restore(name, read)
          written = Tracing.run&.cookies&.[](name.to_s) or return read

          map(read) { |leaf| Tracing.muted { written.find { Terms.concrete(_1).eql?(leaf) } } || leaf }
        end

        # The same for what has come with a signature.
        def unseal(name, read)
          restore(name, read).tap do |value|
            leaves(value).filter_map { Terms.of(_1) }.each { Native::Deeds.signed(_1) }
          end
        end

        private

        def leaves(value) = [].tap { |all| map(value) { all << _1 } }

        # A cookie may hold a list or a hash, such as an id and a token.
        def map(value, &)
          case value
          when Array then value.map { map(_1, &) }
          when Hash then value.transform_values { map(_1, &) }
          else yield value
          end
        end
      end
    end
  end
end
