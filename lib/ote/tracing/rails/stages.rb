# frozen_string_literal: true

module Ote
  module Tracing
    # Says which of a run's writes are the application's and stay, and which of its decisions are only routine.
    module Stages
      # For the application, and for an engine.
      module Entry
        def call(...) = Stages.enter(:request).then { super(...) }
      end

      # For an example.
      module Exit
        private

        def run_after_example = Stages.enter(:request_over).then { super }
      end

      # For a connection's manager of transactions.
      module Transactions
        def begin_transaction(...) = super(...).tap { Stages.enter(:begin) }
        def commit_transaction(...) = super(...).tap { Stages.enter(:commit) }
        def rollback_transaction(...) = Stages.enter(:rollback).then { super(...) }
      end

      # For records.
      module Validating
        def valid?(...) = Stages.routine { super(...) }
      end

      # For attributes. An opaque text may equal the old one only because generated text is so plain.
      module Comparing
        def changed? = (Opaque.text?(@value_before_type_cast) && came_from_user?) || Stages.routine { super }
      end

      # For the error of a duplicate key. Statements run muted, so there is no run then.
      module Conflict
        def initialize(...) = super(...).tap { Native::Deeds.stage(:conflict) if Tracing.started? }
      end

      class << self
        def install
          Hook.attach(Rails::Engine, Entry)
          # A controller spec goes past the application.
          ActiveSupport::Notifications.subscribe("start_processing.action_controller") { enter(:request) }
          Hook.attach(RSpec::Core::Example, Exit)
          Hook.attach(ActiveRecord::ConnectionAdapters::TransactionManager, Transactions)
          Hook.attach(ActiveModel::Validations, Validating)
          Hook.attach(ActiveModel::Attribute, Comparing)
          Hook.attach(ActiveRecord::RecordNotUnique, Conflict)
        end

        def enter(stage) = (Native::Deeds.stage(stage) if Tracing.run)

        def routine
          enter(:routine)
          yield
        ensure
          enter(:routine_over)
        end
      end
    end
  end
end
