# frozen_string_literal: true

require "concurrent"

module Ote
  module Enforcement
    # Which guard the running code is under. A thread, a fiber or a pool's task is under the one that started it.
    module Context
      KEY = :ote_guard
      UNCHECKED = :ote_unchecked

      # For a thread.
      module Making
        ruby2_keywords def initialize(*arguments, &work) = super(*arguments, &Context.carry(work))
      end

      # For a thread's class, since these two do not call `initialize`.
      module Starting
        ruby2_keywords def start(*arguments, &work) = super(*arguments, &Context.carry(work))
        ruby2_keywords def fork(*arguments, &work) = super(*arguments, &Context.carry(work))
      end

      # For a pool of threads, which outlive the block that they were started in.
      module Posting
        def post(*arguments, &work)
          carried = Context.carry(work, always: true)
          Context.under(nil) { super(*arguments, &carried) }
        end
      end

      # For Active Job's own pool. A job is no part of the request that enqueues it.
      module Enqueuing
        def enqueue(...) = Context.under(nil) { super(...) }
        def enqueue_at(...) = Context.under(nil) { super(...) }
      end

      class << self
        def install
          return if Thread.singleton_class <= Starting

          Thread.prepend(Making)
          Thread.singleton_class.prepend(Starting)
          Concurrent::RubyThreadPoolExecutor.prepend(Posting)
          ActiveSupport.on_load(:active_job) { ActiveJob::QueueAdapters::AsyncAdapter.prepend(Enqueuing) }
        end

        # Without a scheduler, fibers take turns inside a thread's block, even those that were made before it.
        def guard
          own = Thread.current.thread_variable_get(KEY) unless Fiber.scheduler
          (own.nil? ? Compatibility.inherited_value(KEY) : own) || nil
        end

        def under(guard, &)
          raise SetupError, "enforcement under a fiber scheduler needs Ruby 3.2 or later." if guard && unsupported?

          Compatibility.bequeath(KEY, guard) { Fiber.scheduler ? yield : in_thread(guard || false, &) }
        end

        def carry(work, always: false)
          carried = guard
          return work unless work && (carried || always)

          proc { |*arguments, **options| under(carried) { work.call(*arguments, **options) } }
        end

        # What makes one query after another.
        def strand = Fiber.scheduler ? Fiber.current : Thread.current

        # Only the fiber that asks for it is unchecked.
        def unchecked
          outer = Thread.current[UNCHECKED]
          Thread.current[UNCHECKED] = [Fiber.current, guard]
          yield
        ensure
          Thread.current[UNCHECKED] = outer
        end

        def unchecked? = Thread.current[UNCHECKED]&.then { _1 == [Fiber.current, guard] } || false

        private

        def unsupported? = Fiber.scheduler && !Compatibility.fibers_inherit?

        def in_thread(guard)
          outer = Thread.current.thread_variable_get(KEY)
          Thread.current.thread_variable_set(KEY, guard)
          yield
        ensure
          Thread.current.thread_variable_set(KEY, outer)
        end
      end
    end
  end
end
