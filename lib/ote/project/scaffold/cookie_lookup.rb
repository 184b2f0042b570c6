# frozen_string_literal: true

module Ote
  class Project
    class Scaffold
      # Finds the likes of `Session.find_by(id: cookies.signed[:session_id])`, which Rails' own authentication has.
      class CookieLookup
        COOKIE = /cookies(?:\.permanent)?(?:\.(signed|encrypted))?(?:\.permanent)?\[\s*[:"'](\w+)["']?\s*\](?!\s*=[^=])/
        # The class, perhaps with scopes after it, and the column, unless it is the key.
        FINDER = /\b([A-Z][\w:]*)(?:\.\w+(?:\([^()]*\))?)*?\.find(?:_by!?\(\s*(\w+):|_by_(\w+)!?\(|\()/
        # Those of `config.session_cookie`.
        DEFAULTS = { column: "id", jar: "signed", user: "user" }.freeze

        # `sources` are the texts of the controllers.
        def initialize(sources)
          lookups = sources.flat_map { _1.split(/^\s*def /) }.filter_map { lookup(_1) }
          @lookup = lookups.min_by { _1[:jar] == "plain" ? 1 : 0 }
        end

        def found? = !@lookup.nil?

        def settings
          options = (@lookup.slice(*DEFAULTS.keys).to_a - DEFAULTS.to_a).map { |name, value| "#{name}: :#{value}" }
          "# This cookie names a row, which belongs to the signed-in user.\n" \
            "config.session_cookie #{[":#{@lookup[:cookie]}", @lookup[:model], *options].join(", ")}\n\n"
        end

        private

        def lookup(method)
          jar, cookie = method.match(COOKIE)&.captures
          sessions = cookie ? method.scan(FINDER).filter_map { |name, *key| session(name, key.compact.first) } : []
          sessions.first&.merge(cookie:, jar: jar || "plain")
        end

        # A row that a cookie names may as well be a cart, which signs nobody in.
        def session(name, column)
          model = Schema::Catalog.models.find { _1.name == name && name.match?(/session|token|login/i) } or return
          column ||= model.primary_key
          owner(model)&.then { { model: name, column:, user: _1 } if Schema::Catalog.column(model.table_name, column) }
        end

        def owner(model)
          owners = model.reflect_on_all_associations(:belongs_to).reject(&:polymorphic?).map { _1.name.to_s }
          owners.min_by { _1 == "user" ? 0 : 1 }
        end
      end
    end
  end
end
