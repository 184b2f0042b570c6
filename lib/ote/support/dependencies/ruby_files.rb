# frozen_string_literal: true

module Ote
  module Dependencies
    # The Ruby files that are loaded, and those in which a method or a block runs.
    module RubyFiles
      # What the boot did with one of the application's files. `called` has a line of each method that ran, and
      # `classes` what it opened.
      Loaded = Struct.new(:called, :classes)

      # Prepended to controllers. Inherited actions and callbacks can serve a request with no line of the class's own.
      module Controller
        ruby2_keywords def initialize(*)
          RubyFiles.note_controller(self.class)
          super
        end
      end

      # Prepended to their singleton class.
      module Actions
        def action_methods = super.tap { RubyFiles.note_controller(self) }
      end

      class << self
        def install
          @paths = $LOADED_FEATURES.select { _1.start_with?("/") }
          @loaded = {}
          @controllers = {}.compare_by_identity
          @calls = Calls.new
          TracePoint.new(:script_compiled) { compiled(_1.instruction_sequence, _1.eval_script) }.enable
          ActiveSupport.on_load(:action_controller, run_once: true) { RubyFiles.watch_controllers }
        end

        def watch_controllers
          Hook.attach(ActionController::Metal, Controller)
          Hook.attach(ActionController::Metal.singleton_class, Actions)
        end

        def note_controller(controller) = @controllers[controller] = true

        # By path. From now on, calls are a handler's own.
        def end_boot
          @booted = true
          @controllers.clear
          @loaded
        end

        def settle = @calls.settle

        # The files that count whole, and for those that the boot loaded, the lines at which calls began.
        def take
          calls = files_of(@controllers.keys.flat_map(&:ancestors)).to_h { [_1, []] }.merge(@calls.take)
          [@paths.slice!(0..) + (calls.keys - @loaded.keys), calls.slice(*@loaded.keys)]
        end

        private

        def files_of(modules) = @loaded.select { |_, file| file.classes.intersect?(modules) }.keys

        def compiled(code, evaluated)
          path = evaluated ? code.path : File.expand_path(code.path)
          return unless path.start_with?("/") && Dependencies.counts?(path)
          return compiled_at_boot(code, path, evaluated) if !@booted && path.start_with?(Source::ROOT)

          @paths << path unless evaluated
        end

        def compiled_at_boot(code, path, evaluated)
          watch(code, path)
          @loaded[path] ||= Loaded.new({}, []) unless evaluated
        end

        def watch(code, path)
          TracePoint.new(:call, :b_call, :class) { @booted ? @calls.note(_1, path, code) : note(_1, path) }
                    .enable(target: code)
        rescue ArgumentError
          nil # It has no method, block or class.
        end

        def note(event, path)
          return unless @loaded.key?(path)

          case event.event
          when :call then @loaded[path].called[event.lineno] = true
          when :class then @loaded[path].classes << event.self
          end
        end
      end
    end
  end
end
