# frozen_string_literal: true

require "time"

module Ote
  class Handler
    # The `ote` of a handler: its session parameters and request parameters for one run.
    class Inputs
      # Ends a run whose database lacks the signed-in user. A bare `rescue` in the application must not catch it.
      class Rejected < Exception; end # rubocop:disable Lint/InheritException

      TYPES = { integer: :integer, string: :text, boolean: :boolean, time: :time, datetime: :time, date: :date }.freeze
      NAME = /\A[A-Za-z_]\w*\z/

      # `principals` has the table of each session parameter that is a signed-in record's id.
      attr_reader :source, :session_values, :principals, :scope

      # The Ruby value of a parameter, from the form in which SQLite stores it.
      def self.decode(stored, type)
        return if stored.nil?

        case type
        when :boolean then stored == 1
        when :time then Time.parse("#{stored} UTC")
        when :date then Date.parse(stored)
        else stored
        end
      end

      def self.key_type(model, key) = model.type_for_attribute(key).type == :integer ? :integer : :string

      # `source` supplies the values, and `cookie` is the session cookie of the settings.
      def initialize(source, cookie)
        @cookie = cookie
        @source = source
        @session_values = {}
        @cookies = {}
        @principals = {}
        @types = {}
        # A user without the session cookie is a visitor.
        @scope = Undeclared::Scope.new(cookie ? ["cookie #{cookie.name}"] : [])
      end

      def user_id = context(:MyUserId, @types.fetch([:session, "MyUserId"], :integer))

      def user(model, as: :MyUserId)
        unless model.is_a?(ActiveRecord::Relation) || (model.is_a?(Class) && model < ActiveRecord::Base)
          Source.mistake!("ote.user takes a model or a relation, as in `ote.user(User)`, not #{model.inspect}.")
        end
        find_user(model.all, as)
      end

      def context(name, type = :integer)
        NAME.match?(name.to_s) or Source.mistake!("a session parameter is named like :TenantId, not #{name.inspect}.")
        source.value(:session, name.to_s, declare(:session, name, type), false)
      end

      def param(name, type = :string, one_of: nil, optional: false)
        return scope.declare(name, choice(name, one_of, optional)) if one_of

        scope.declare(name, source.value(:request, name.to_s, declare(:request, name, type), optional))
      end

      # Keeps Ote from sending these when the application looks for them. Each is a name as the summary has it.
      def leave_out(*names) = scope.leave_out(names.flatten)

      def session(values)
        Source.mistake!("ote.session takes a hash, not #{values.inspect}.") unless values.is_a?(Hash)
        session_values.merge!(values)
      end

      def cookies(values) = put_cookies(:plain, values)
      def signed_cookies(values) = put_cookies(:signed, values)
      def encrypted_cookies(values) = put_cookies(:encrypted, values)

      # Sends the cookie of `config.session_cookie`, and returns the user whose session it names.
      def sign_in
        cookie = session_cookie
        key = send_key(cookie)
        # A cookie can outlive its session, so this lookup is made for whoever has one.
        required(cookie.find(key))
        user(cookie.users).tap { |found| required(cookie.find(key, cookie.owner => found.id)) }
      end

      # The cookies that have been given since the last call, each with its jar.
      def take_cookies = @cookies.tap { @cookies = {} }

      # Whether the handler has said who makes the request.
      def signed_in? = @types.keys.any? { |kind, _| kind == :session }

      # Keeps the message short when a call is misspelt.
      def inspect = "ote"

      private

      def choice(name, options, optional)
        listed = options.is_a?(Enumerable) ? options.to_a : []
        Source.mistake!("one_of takes a list of at least one value, not #{options.inspect}.") if listed.empty?
        source.choice("#{name} (one of)", optional ? [*listed, nil] : listed)
      end

      def find_user(users, name)
        model = users.klass
        key = model.primary_key
        Source.mistake!("#{model} has no single primary key. Find it with ote.context.") unless key.is_a?(String)
        principals[name.to_s] = model.table_name
        id = context(name, Inputs.key_type(model, key))
        required(users.find_by(key => id))
      end

      def session_cookie
        @cookie || Source.mistake!("ote.sign_in needs `config.session_cookie` in config/ote.rb.")
      end

      def send_key(cookie)
        key = context(cookie.parameter, Inputs.key_type(cookie.model, cookie.column))
        key.tap { put_cookies(cookie.jar, cookie.name => key) }
      end

      def required(found) = found || (source.reject && raise(Rejected))

      def put_cookies(jar, values)
        Source.mistake!("give cookies as a hash, not #{values.inspect}.") unless values.is_a?(Hash)
        values.each { |name, value| @cookies[name.to_s] = [jar, value] }
      end

      def declare(kind, name, type)
        unless TYPES[type]
          Source.mistake!("the type of #{name} must be one of #{TYPES.keys.join(", ")}, not #{type.inspect}.")
        end
        first = @types[[kind, name.to_s]] ||= type
        return TYPES[type] if TYPES[first] == TYPES[type]

        Source.mistake!("#{name} is used as both #{first} and #{type}. Give it one type.")
      end
    end
  end
end
