# frozen_string_literal: true

module Ote
  class Extraction
    # Runs a handler on plain values. A subclass has `note_request`, for each request that a controller serves.
    class PlainRun
      def initialize(handler)
        @handler = handler
        @database = ScratchDatabase.backend
      end

      private

      def noting_requests(&)
        ActiveSupport::Notifications.subscribed(method(:note_request), "process_action.action_controller", &)
      end

      # The block loads the rows, and `listener` gets each statement after that. Returns the error that ended the run.
      def observe(parameters, listener, finish: nil)
        @handler.run(@handler.inputs(parameters), finish:) do
          yield
          @database.listen(listener)
        end
      ensure
        @database.listen(nil)
      end
    end
  end
end
