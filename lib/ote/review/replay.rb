# frozen_string_literal: true

require_relative "../replayer"
require_relative "../review"
require_relative "../suite"

module Ote
  class Review
    # `rake ote:replay`: runs the input behind a view again, in this process and with nothing patched for tracing.
    class Replay < Review
      def call
        view = variable("VIEW") or raise SetupError, "set VIEW=id, with an id from #{Output::POLICY}."
        handlers = @project.handlers
        text, issued = Suite.run do
          ScratchDatabase.reset
          ask(:replay, view) { |name, announcement| replayer(handlers, name).tap { puts announcement } }
        end
        puts text
        issued ? :ok : :finding
      end

      private

      def replayer(handlers, name)
        handler = handlers.find { |candidate| candidate.name == name } or
          raise SetupError, "the view is from the handler #{name.inspect}, which is gone. Run `rake ote:extract` again."
        Replayer.new(handler)
      end
    end
  end
end
