# frozen_string_literal: true

module Ote
  class Handler
    # Ends a run that keeps making queries. Generated rows can form a cycle that real ones never do.
    module QueryLimit
      MOST = 1_000

      class << self
        def enclose
          @subscription ||= ActiveSupport::Notifications.subscribe("sql.active_record", self)
          @count = 0
          yield
        ensure
          @count = nil
        end

        # It raises only now and then, so that the application can still render its error page.
        def start(*)
          raise Runaway, "the run made #{MOST} queries" if @count && ((@count += 1) % MOST).zero?
        end

        def finish(*) = nil
      end
    end
  end
end
