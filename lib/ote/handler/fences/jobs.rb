# frozen_string_literal: true

module Ote
  class Handler
    class Fences
      # Drops jobs as they are enqueued. `perform_now` is an ordinary call, and goes ahead.
      module Jobs
        # Prepended to ActiveJob::Base.
        module Enqueuing
          def enqueue(*) = Fences.stop_job?(self.class) ? self : super
        end

        # Prepended to ActiveJob, from Rails 7.1.
        module BulkEnqueuing
          def perform_all_later(*jobs) = jobs.flatten.count { Fences.stop_job?(_1.class) }.zero? ? super : nil
        end

        # Prepended to Sidekiq::Client, which workers use without Active Job.
        module Pushing
          private

          def raw_push(payloads) = Fences.stop_job?(payloads.dig(0, "class")) || super
        end

        def self.install
          ActiveSupport.on_load(:active_job) do
            prepend Enqueuing
            ActiveJob.singleton_class.prepend(BulkEnqueuing) if ActiveJob.respond_to?(:perform_all_later)
          end
          Sidekiq::Client.prepend(Pushing) if defined?(Sidekiq::Client)
        end
      end
    end
  end
end
