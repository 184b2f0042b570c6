# frozen_string_literal: true

module Ote
  class Handler
    # Extends the object on which a handler's block, hooks and `let`s run.
    module Scope
      # Extends the same object in a controller spec.
      module Controller
        # Templates make queries too, and rspec-rails stubs them out unless asked.
        def render_views? = true

        def process(*, **)
          Session.current&.fill(@request.session)
          super
        end
      end

      def self.build(example, inputs)
        scope = prepare(example.example_group).new(example.inspect_output)
        scope.instance_variable_set(:@ote, inputs)
        scope
      end

      # Once for each group, since extending an object on every run would empty Ruby's caches.
      def self.prepare(group)
        return group if group.ancestors.first(2).include?(self)

        group.prepend(self)
        group.method_defined?(:setup_controller_request_and_response) ? group.prepend(Controller) : group
      end

      attr_reader :ote

      # Devise's `sign_in` comes here. A handler is a request in a session that exists, so no sign-in hook should run.
      def login_as(user, options = {})
        super(user, { event: :fetch, **options })
        # Warden does not store a user whom it takes to come from the session.
        Warden.on_next_request do |proxy|
          scope = options[:scope] || proxy.config.default_scope
          proxy.session_serializer.store(user, scope) if proxy.user(scope)
        end
      end

      # The database holds the run's input and nothing else.
      def setup_fixtures(*) = nil
      def teardown_fixtures = nil
    end
  end
end
