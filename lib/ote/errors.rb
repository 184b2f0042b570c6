# frozen_string_literal: true

module Ote
  class Error < StandardError; end

  # A mistake that the user can mend. The message says where it is and what to change.
  class SetupError < Error; end

  # Output cannot be written, as on a full disk.
  class Unwritable < SetupError; end

  # A fault in Ote, such as a Rust panic.
  class InternalError < Error; end

  # Native code could not get the memory that it needed.
  class OutOfMemory < InternalError
    # With those by which Ruby and the system say the same.
    KINDS = [self, NoMemoryError, Errno::ENOMEM].freeze
    ADVICE = "memory ran out. Free some, raise the process's limit, or lower JOBS."
  end

  # A query that the policy is not proved to allow.
  class PolicyViolation < Error
    # `verdict` is :denied or :unknown, and `location` is the application's "file:line".
    # `view` is the id of the nearest view, and `missing` is what keeps that from allowing the query.
    attr_reader :sql, :verdict, :location, :view, :missing
    # Whether it is unknown because `enforce_seconds` ran out.
    attr_accessor :late

    def initialize(message = nil, sql: nil, verdict: nil, location: nil, nearest: {})
      super(message)
      @sql = sql
      @verdict = verdict
      @location = location
      @view, @missing = nearest.values_at(:id, :missing)
    end
  end

  # Ends a run in which the application answered with an error page instead of raising.
  class ErrorResponse < Error; end

  # Ends a run that keeps making queries. The application must not rescue it, so it is no StandardError.
  class Runaway < Exception; end # rubocop:disable Lint/InheritException
end
