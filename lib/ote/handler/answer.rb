# frozen_string_literal: true

require "digest"

module Ote
  class Handler
    # What a user gets of a response, as bytes: the headers that the application has set, its flash, and the body.
    module Answer
      # These say nothing, or nothing that the body does not.
      AUTOMATIC = %w[cache-control content-length date server-timing transfer-encoding vary x-request-id
                     x-runtime].freeze

      class << self
        # Nil for Rails' own page about an error, which production does not have.
        def text(response)
          request = response.request
          return if request&.get_header("action_dispatch.exception")

          body = String.new(response.body.to_s).b
          lines = [*headers(response, body), *flash(request)].map { String.new(_1).b }
          [*lines, *(body unless body.empty?)].join("\n")
        end

        private

        def headers(response, body)
          pairs = response.headers.to_h.flat_map do |name, values|
            Array(values).flat_map { String.new(_1.to_s).b.split("\n") }.map { [name.downcase, _1] }
          end
          pairs.reject { |name, value| automatic?(name, value, body) }.map { _1.join(": ") }
        end

        def automatic?(name, value, body)
          case name
          when "content-type" then body.empty?
          when "etag" then [Digest::SHA256, Digest::MD5].any? { value.include?(_1.hexdigest(body)[0, 32]) }
          when "set-cookie" then value.start_with?("#{Rails.application.config.session_options[:key]}=")
          else AUTOMATIC.include?(name) || ActionDispatch::Response.default_headers&.any? { _1[0].casecmp?(name) }
          end
        end

        # The next page will print it.
        def flash(request) = request&.get_header(Visits::FLASH)&.map { |kind, message| "flash #{kind}: #{message}" }
      end
    end
  end
end
