# frozen_string_literal: true

module Ote
  # Names places in the user's own files, for messages. Tasks start in the application's root, before Rails loads.
  module Source
    ROOT = "#{(Rails.root if defined?(Rails.root)) || Dir.pwd}/".freeze
    # The folder of Ote's own code.
    OTE = File.expand_path("..", __dir__)
    FOREIGN = [OTE, *Gem.path, "#{ROOT}vendor/bundle"].map { "#{_1}/" }.reject { ROOT.start_with?(_1) }.freeze
    SPECS = "#{ROOT}spec/".freeze

    # Enough frames to get past Ote's own, and the file of a method that only passes a call on.
    NEAREST = 9
    TRY = "/core_ext/object/try.rb"
    RAILS = %r{/(rack|rails|(abstract|action|active)_(controller|dispatch|view|support|record|model|storage))/}

    class << self
      # Whether the file is part of the application itself.
      def own?(path) = path.start_with?(ROOT) && !path.start_with?(*FOREIGN, SPECS, "#{ROOT}vendor/")

      # Whether its branches and calls are made to report themselves.
      def observed?(path) = path.start_with?(ROOT) && !path.start_with?(*FOREIGN, SPECS)

      # Whether it is the application that has called the hook which asks.
      def asking? = asker == :application

      # Who has called it: :application, :rails or :gem.
      def asker
        frame = caller_locations(2, NEAREST).find { !_1.path.start_with?(OTE, "<internal:") && !_1.path.end_with?(TRY) }
        return :rails unless frame
        return :application if observed?(frame.path)

        frame.path.start_with?(SPECS) || RAILS.match?(frame.path) ? :rails : :gem
      end

      # Whether the first of the frames is that of a method in C, which has the line of its caller.
      def native?(frames) = frames.first(2).map { [_1.path, _1.lineno] }.then { |inner, outer| inner == outer }

      def relative(text) = text.gsub(ROOT, "")

      # The innermost of the frames that is in the application, as "file:line".
      def locate(frames = caller)
        frame = frames.find { |line| line.start_with?(ROOT) && !line.start_with?(*FOREIGN) }
        frame && relative(frame)[/\A.*?:\d+/]
      end

      # One line that says where an exception arose and what it is.
      def explain(error)
        message = relative(error.message.lines.first.to_s.strip)
        return message if error.is_a?(SyntaxError)

        message = "#{message} (#{error.class})" unless error.is_a?(Error)
        [locate(error.backtrace || []), message].compact.join(": ")
      end

      # Runs the user's code, in which any exception is a mistake in set-up.
      def blame(what)
        yield
      rescue SetupError
        raise
      rescue StandardError, ScriptError, SystemExit, SystemStackError => e
        raise SetupError, "#{what}: #{explain(e)}"
      end

      def mistake!(message, location = locate) = raise(SetupError, [location, message].compact.join(": "))
    end
  end
end
