# frozen_string_literal: true

module Ote
  class Handler
    # Makes an optional request parameter of whatever the application looks for in a request that the handler has
    # left without it. A user can send it all the same.
    class Undeclared
      extend PerRun

      def self.install = [Keys, Headers, Formats].each(&:install)

      # `avatar`, for `user[avatar]`.
      def self.last_key(name) = name[/[^\[\]]*(?=\]?\z)/]

      attr_reader :inputs, :request

      # `found` is the handler's, and lasts from run to run.
      def initialize(inputs, found)
        @inputs = inputs
        @found = found
        @values = {}
        @names = {}.compare_by_identity
        @excluded = {}.compare_by_identity
      end

      # The name of a hash or a text that came with the request. That of all the parameters is empty.
      def name_of(value) = @names[value]

      def register(value, name) = value.tap { @names[value] ||= name }

      # `keys` have been taken out of the copy.
      def inherit(copy, original, keys)
        return unless name_of(original) && copy.is_a?(ActionController::Parameters)

        register(original.is_a?(Keys::Sent) ? copy.extend(Keys::Sent) : copy, name_of(original))
        @excluded[copy] = [*@excluded[original], *keys]
      end

      def excluded?(params, key) = @excluded[params]&.include?(key.to_s) || false

      def receive(request, parameters) = register(parameters, "").tap { @request = request }

      # Nil if the request lacks it. `shape` is :text, :list, :hash or :file, if the application's call says which.
      def value(name, shape = nil)
        return if inputs.scope.withheld?(name)

        @values.fetch(name) { @values[name] = draw(name, @found.shapes(name, shape))&.then { register(_1, name) } }
      end

      def drawn(name) = @values[name]

      # Nil, or one of the options that the run has not been offered yet.
      def choice(name, options)
        return @values[name] if @values[name] || inputs.scope.withheld?(name)

        fresh = offer(name, options)
        @values[name] = inputs.param("#{name} #{fresh.join(" or ")}", one_of: fresh, optional: true) if fresh.any?
      end

      # The application has called `method` on a value. Ote learns from that what it may be.
      def use(value, method, arguments)
        name = name_of(value)
        @found.learn(name, method, arguments) if name && value.is_a?(String)
      end

      private

      def offer(name, options)
        offered = @values["#{name} options"] ||= []
        (options - offered).tap { @found.note(name) if offered.concat(_1).any? }
      end

      def draw(name, shapes, optional: true)
        return text(name, "", optional) if shapes == [:text]

        case inputs.param(Findings.question(name, shapes), one_of: shapes, optional:)
        when :text then text(name, " (text)", false)
        when :file then Upload.build(other: inputs.source.trial?)
        when :hash then ActionController::Parameters.new.extend(Keys::Sent)
        when :list then [register(draw("#{name}[]", @found.shapes("#{name}[]"), optional: false), "#{name}[]")]
        end
      end

      def text(name, suffix, optional)
        own = inputs.scope.declared?(name) ? "#{name} (undeclared)" : name
        inputs.source.value(:request, own + suffix, :text, optional)
      end
    end
  end
end
