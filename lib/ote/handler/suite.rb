# frozen_string_literal: true

module Ote
  class Handler
    # Stands in for RSpec's runner: sets the suite up and tears it down around a task's work.
    module Suite
      # RSpec would print a suite hook's error with its backtrace, and carry on.
      module RaisingReporter
        def notify_non_example_exception(error, description)
          raise SetupError, "#{description.chomp(".")}: #{Source.explain(error)}"
        end
      end

      # Cleaning would delete the rows of a run's input, and each run is rolled back anyway.
      module IdleCleaner
        def start = nil
        def clean = nil
        def clean_with(*, **) = nil
        def cleaning = yield
      end

      def self.run(&)
        DatabaseCleaner.singleton_class.prepend(IdleCleaner) if defined?(DatabaseCleaner)
        RSpec.configuration.reporter.extend(RaisingReporter)
        RSpec.configuration.with_suite_hooks(&)
      end
    end
  end
end
