# frozen_string_literal: true

module Ote
  class Handler
    class Fences
      # Stops new processes. A program is "not found", and a fork seems to succeed but has no child.
      module Processes
        # Above any system's greatest process id, so that waiting for it or signalling it touches nothing.
        NO_SUCH_PID = (2**31) - 1
        # Taken before the fence is put around it.
        SYSTEM = Kernel.method(:system)

        # Prepended to Kernel's class and to Process's.
        module Spawning
          def spawn(*command, **)
            Processes.not_found(command)
            super
          end

          # It starts no child, so it leaves `$?` alone.
          def exec(*command, **)
            raise Processes.error(command) if Processes.stop?(command)

            super
          end
        end

        # Prepended to Kernel's class.
        module Shell
          def system(*command, **options)
            return super unless Processes.stop?(command)

            options[:exception] ? Processes.not_found(command) : Processes.fail_to_start
          end

          def `(command)
            Processes.not_found([command])
            super
          end
        end

        # Prepended to Kernel, where the same methods are private.
        module Functions
          [Spawning, Shell].each do |source|
            source.instance_methods.each { |name| private define_method(name, source.instance_method(name)) }
          end

          private

          def open(path, *, **)
            Processes.not_found([path.delete_prefix("|")]) if path.is_a?(String) && path.start_with?("|")
            super
          end
        end

        # Prepended to IO's class.
        module Piping
          def popen(*command, **)
            Processes.not_found(command)
            super
          end
        end

        # Prepended to Process's class. Every kind of fork goes through `_fork`.
        module Forking
          def _fork = Fences.stop?(:processes) { "a fork" } ? NO_SUCH_PID : super
        end

        class << self
          def install
            Kernel.prepend(Functions)
            Kernel.singleton_class.prepend(Spawning, Shell)
            Process.singleton_class.prepend(Spawning, Forking)
            IO.singleton_class.prepend(Piping)
          end

          def stop?(command) = Fences.stop?(:processes) { "the command `#{program(command)}`" }

          def not_found(command)
            return unless stop?(command)

            fail_to_start
            raise error(command)
          end

          # Only Ruby can set `$?`, so it is asked for a program with an empty name, which no file can have.
          def fail_to_start = SYSTEM.call(["", ""])

          def error(command) = Errno::ENOENT.new(program(command))

          private

          def program(command) = command.flatten.grep_v(Hash).first.to_s.split.first.to_s
        end
      end
    end
  end
end
