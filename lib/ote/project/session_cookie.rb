# frozen_string_literal: true

module Ote
  class Project
    # What `config.session_cookie` says: a cookie names a row of sessions, and that row belongs to the signed-in user.
    class SessionCookie
      JARS = %i[signed encrypted plain].freeze

      attr_reader :name, :jar, :column

      def initialize(name, model, column: :id, jar: :signed, user: :user)
        @name = name.to_s
        @column = column.to_s
        @user = user.to_s
        @jar = JARS.find { _1.name == jar.to_s } || mistake("jar is one of #{JARS.join(", ")}, not #{jar.inspect}")
        check(model)
        # Rails reloads the class.
        @model_name = model.name
      end

      def model = @model_name.constantize
      def users = association.klass
      def owner = association.foreign_key.to_s

      def find(key, more = {}) = model.find_by({ column => key, **more })

      # The session parameter that has the cookie's value.
      def parameter = "MySession#{column.camelize}"

      # The session parameters of a real request. It reads what a handler's `ote.sign_in` does.
      def parameters(request)
        key = key_in(request.cookie_jar)
        id = key && find(key)&.[](owner)
        { parameter.to_sym => key, MyUserId: id && users.find_by(users.primary_key => id) && id }
      end

      # As the extension reads it.
      def to_h = { sessions: model.table_name, key: column, cookie: parameter, owner:, users: users.table_name }

      private

      def key_in(cookies)
        value = (jar == :plain ? cookies : cookies.public_send(jar))[name]
        model.type_for_attribute(column).cast(value) if value in String | Integer
      end

      def association = model.reflect_on_association(@user)

      def check(model)
        mistake("give a model, not #{model.inspect}") unless model.is_a?(Class) && model < ActiveRecord::Base
        mistake("#{model} has no column #{column}") unless model.column_names.include?(column)
        found = model.reflect_on_association(@user)
        return if found&.belongs_to? && !found.polymorphic?

        mistake("#{model} has no `belongs_to :#{@user}`. Name the association with `user:`")
      end

      def mistake(problem) = Source.mistake!("session_cookie: #{problem}.")
    end
  end
end
