# frozen_string_literal: true

module Ote
  class Error < StandardError; end

  # A mistake that the user can mend. The message says where it is and what to change.
  class SetupError < Error; end

  # Output cannot be written, as on a full disk.
  class Unwritable < SetupError; end

  # A fault in Ote, such as a Rust panic.
  class InternalError < Error; end

  # Ends a run in which the application answered with an error page instead of raising.
  class ErrorResponse < Error; end

  # Ends a run that keeps making queries. The application must not rescue it, so it is no StandardError.
  class Runaway < Exception; end # rubocop:disable Lint/InheritException
end
