# frozen_string_literal: true

module Ote
  class Project
    class Scaffold
      # How the application knows who is signed in: by Devise, by a cookie that names a row, or by an id in the session.
      class SignIn
        KEY = /session\[\s*[:"'](\w*(?:user|account|member|person|admin)\w*_id)\b/

        def explanation
          return "Devise signs the user in." if mappings.any?
          return "A cookie signs the user in, as `config.session_cookie` in config/ote.rb says." if cookie.found?
          return "The session's #{key} signs the user in." if key

          "No way to sign in was found, so these are an anonymous visitor's. See `ote.session` and `ote.user`."
        end

        # Nil for an anonymous visitor.
        def line(controller)
          return devise(controller) if mappings.any?

          cookie.found? ? "ote.sign_in" : key && "ote.session(#{key}: #{id})"
        end

        # The lines that config/ote.rb needs for it.
        def settings = mappings.none? && cookie.found? ? cookie.settings : ""

        private

        def sources = @sources ||= Dir["app/{controllers,helpers}/**/*.rb"].map { File.read(_1).scrub }
        def cookie = @cookie ||= CookieLookup.new(sources)

        def mappings
          if defined?(Devise)
            Devise.mappings.values.sort_by { |mapping| mapping.name == :user ? 0 : 1 }
          else
            []
          end
        end

        def devise(controller)
          filters = controller._process_action_callbacks.map(&:filter)
          mapping = mappings.find { filters.include?(:"authenticate_#{_1.name}!") } || mappings.first
          own = ", as: :My#{mapping.name.to_s.camelize}Id" unless mapping == mappings.first
          "sign_in ote.user(#{mapping.class_name}#{own})"
        end

        def key = @key ||= sources.flat_map { _1.scan(KEY) }.flatten.tally.max_by(&:last)&.first

        def id
          model = Schema::Catalog.models.select { key.end_with?("#{_1.model_name.element}_id") }.max_by { _1.name.size }
          model ? "ote.user(#{model}).id" : "ote.user_id"
        end
      end
    end
  end
end
