# frozen_string_literal: true

module Ote
  module Tasks
    # `rake ote:replay`: runs the input behind a view again, in an executor and with nothing patched for tracing.
    class Replay < Review::Inquiry
      # The calls at which a person takes over, and may take any time.
      BREAKPOINTS = { Binding => %i[irb pry break b], Object => %i[pry], Kernel => %i[debugger byebug] }.freeze

      # Stands in for the display of progress, which would draw over a debugger.
      module Unseen
        def self.draw(_states) = nil
        def self.log(_line) = nil
        def self.clear = nil
      end

      def call
        view = variable("VIEW") or raise SetupError, "set VIEW=id, with an id from #{Output::POLICY}."
        name, announcement = ask(:plan_replay, view)
        handler = find(name)
        Console.puts announcement
        result = Handler::Suite.run { execute(handler, view) }
        return result.status == "issued" ? :ok : :finding unless result.status == "failed"

        Console.complain("the replay did not finish: #{result.warnings.first}")
        :incomplete
      end

      private

      def find(name)
        @project.handlers.find { |candidate| candidate.name == name } or
          raise SetupError, "the view is from the handler #{name.inspect}, which is gone. Run `rake ote:extract` again."
      end

      def execute(handler, view)
        Extraction::Executors.new(@settings, Extraction::Progress.new(Unseen)).map([handler]) do
          text, issued = untimed_at_breakpoints { ask(:replay, view, Extraction::Replayer.new(handler)) }
          Console.puts text
          Extraction::Result.new(name: handler.name, status: issued ? "issued" : "not issued", runs: 1, warnings: [])
        end.first
      end

      def untimed_at_breakpoints(&)
        TracePoint.new(:call) do |call|
          Native::Trail.close if BREAKPOINTS[call.defined_class]&.include?(call.callee_id)
        end.enable(&)
      end
    end
  end
end
