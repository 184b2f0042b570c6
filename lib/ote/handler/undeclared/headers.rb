# frozen_string_literal: true

module Ote
  class Handler
    class Undeclared
      # Gives a request each header and plain cookie that the application asks for. A user cannot forge a signed one.
      module Headers
        READERS = { referer: "REFERER", referrer: "REFERER", user_agent: "USER_AGENT", authorization: "AUTHORIZATION",
                    xhr?: "X_REQUESTED_WITH", xml_http_request?: "X_REQUESTED_WITH" }.freeze
        # Rails itself goes by these.
        FIXED = %w[HTTP_ACCEPT HTTP_COOKIE HTTP_HOST].freeze

        # What a request has for these, unless the handler chooses.
        DEFAULTS = { host: %w[www.example.com test.host], subdomain: ["www", ""], domain: %w[example.com test.host],
                     remote_ip: %w[127.0.0.1 0.0.0.0], ip: %w[127.0.0.1 0.0.0.0], query_string: [""] }.freeze

        # For a request. Rails' own calls get the real values, but for the host, with which it compares a redirect's.
        module Origin
          DEFAULTS.each do |name, defaults|
            define_method(name) do |*arguments|
              real = super(*arguments)
              open = Undeclared.current && defaults.include?(real) && Source.asking?
              (open ? Headers.value("request #{name}") : name == :host && Headers.host) || real
            end
          end
        end

        # For a request that has no body.
        module Body
          def raw_post = Headers.body(self) || super
          def body = Headers.body(self)&.then { @ote_body ||= Stream.new(_1) } || super
        end

        # Read whole, it gives the very text, with its term.
        class Stream < StringIO
          def initialize(text) = super(String.new(@text = text))
          def read(*arguments) = arguments.empty? && pos.zero? ? super.then { @text } : super
        end

        # For `request.headers`.
        module Named
          %i[[] fetch key? include?].each do |name|
            define_method(name) do |key, *rest, &block|
              Headers.supply(@req.env, env_name(key))
              super(key, *rest, &block)
            end
          end
        end

        # For a request.
        module Asked
          READERS.each { |name, header| define_method(name) { Headers.supply(env, "HTTP_#{header}").then { super() } } }

          def get_header(name) = Headers.supply(@env, name).then { super }
          def env = super.tap { _1.extend(Environment) if Undeclared.current && Source.asking? }
        end

        # For `request.env`.
        module Environment
          def [](name) = Headers.supply(self, name).then { super }
        end

        # For the plain jar of cookies.
        module Jar
          def [](name)
            value = Headers.value("cookie #{name}") if Undeclared.current && !key?(name) && Source.asking?
            value && !deleted?(name) ? value : super
          end
        end

        # For controllers, whose helpers read the credentials.
        module Token
          def authenticate_with_http_token
            request.authorization ? super : Headers.value("token")&.then { yield _1, {} }
          end
        end

        # The same.
        module Basic
          def authenticate_with_http_basic
            return super if request.authorization

            Headers.value("user name")&.then { yield _1, Headers.value("password") || "" }
          end
        end

        # For controllers. A user can say that they have any version of a page.
        module Conditional
          def stale?(object = nil, **options)
            Headers.cache(request, object.nil? && options.keys.grep(/etag/).empty?) if Undeclared.current
            super
          end
        end

        class << self
          def install
            Hook.attach(ActionDispatch::Http::Headers, Named)
            [Asked, Origin, Body].each { Hook.attach(ActionDispatch::Request, _1) }
            Hook.attach(ActionController::ConditionalGet, Conditional)
            Hook.attach(ActionDispatch::Cookies::CookieJar, Jar)
            Hook.attach(ActionController::HttpAuthentication::Token::ControllerMethods, Token)
            Hook.attach(ActionController::HttpAuthentication::Basic::ControllerMethods, Basic)
          end

          def value(name) = Undeclared.current&.value(name)

          def body(request)
            value("request body") if Undeclared.current && Source.asking? && request.content_length.zero?
          end

          def cache(request, by_time)
            key, value = by_time ? ["HTTP_IF_MODIFIED_SINCE", Time.utc(9999).httpdate] : %w[HTTP_IF_NONE_MATCH *]
            request.set_header(key, value) if Undeclared.current.choice("cached copy", [:fresh])
          end

          def host = Undeclared.current&.drawn("request host")&.then { String.new(_1) }

          def supply(env, key)
            return unless Undeclared.current && open?(env, key) && Source.asking?

            value("header #{key.delete_prefix("HTTP_").split("_").map(&:capitalize).join("-")}")&.then { env[key] = _1 }
          end

          private

          def open?(env, key) = (key in String) && key.start_with?("HTTP_") && !env.key?(key) && FIXED.exclude?(key)
        end
      end
    end
  end
end
