# frozen_string_literal: true

module Ote
  module Dependencies
    # The lines at which methods and blocks begin to run once the boot is over, by path.
    #
    # A hook would slow every call, so each is taken off once it has fired. A file has one hook at first, and then one
    # for each method.
    class Calls
      def initialize
        @lines = {}
        @spent = {}.compare_by_identity
      end

      # For a hook on a whole file's `code`, or with none on one method.
      def note(hook, path, code = nil)
        (@lines[path] ||= {})[hook.lineno] = true
        @spent[hook] ||= [path, code]
      end

      # Between runs, since some Rubies crash if a hook removes itself.
      def settle
        @spent.to_a.each do |hook, (path, code)|
          watch_methods(code, path) if code
          hook.disable
          @spent.delete(hook)
        end
      end

      def take = @lines.transform_values(&:keys).tap { @lines = {} }

      private

      def watch_methods(code, path)
        code.each_child do |child|
          next watch_methods(child, path) if child.trace_points.none? { |_, event| event == :call }

          TracePoint.new(:call) { note(_1, path) }.enable(target: child)
        end
      end
    end
  end
end
