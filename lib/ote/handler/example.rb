# frozen_string_literal: true

module Ote
  class Handler
    # Extends an RSpec example so that it can run again and again.
    module Example
      attr_reader :last_response

      def run_once(scope, prepare)
        @exception = @last_response = nil
        @ote_prepare = prepare
        @ote_started = false
        run(scope, RSpec::Core::NullReporter)
        first_cause(exception) || refuse_skip
      rescue NoMemoryError => e
        e
      end

      private

      # Context hooks run with each run, so that the rollback undoes them too.
      def run_before_example
        @ote_started = true
        @ote_prepare&.call
        example_group.parent_groups.reverse_each { |group| group.run_before_context_hooks(group.new) }
        example_group.set_ivars(example_group_instance, example_group.before_context_ivars)
        super
      end

      # RSpec resets the scope's variables once the example is over.
      def run_after_example
        @last_response = example_group_instance.try(:response)
        # A controller spec leaves a streamed body unread.
        @last_response.try(:body) unless exception
        super
      ensure
        example_group.parent_groups.each { |group| group.run_after_context_hooks(group.new) }
      end

      # A handler that did not run must not pass for one that reads nothing.
      def refuse_skip
        return if @ote_started && !skipped? && !pending?

        raise SetupError, "the handler is skipped or pending. Enable it, or remove it."
      end

      def first_cause(error)
        return error unless error.respond_to?(:all_exceptions)

        first_cause(error.try(:other_errors)&.first || error.all_exceptions.first)
      end
    end
  end
end
