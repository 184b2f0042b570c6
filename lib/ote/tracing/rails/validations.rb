# frozen_string_literal: true

module Ote
  module Tracing
    # Takes stored values to be valid when `save!` checks them again.
    #
    # A page that stamps the user's row would otherwise branch on every validator of the model, and each of its views
    # would have "the row is valid" as a condition.
    module Validations
      NOTICE = "save! is taken to find the unchanged columns valid, so no view depends on their validations"

      # For records.
      module Saving
        def save!(...) = Validations.assumed? && persisted? ? Validations.trusting(self) { super(...) } : super(...)
      end

      # For validators of attributes. That of uniqueness still runs, since it reads the database.
      module Skipping
        def validate(record)
          return super if is_a?(ActiveRecord::Validations::UniquenessValidator)

          Validations.check(self, record) { super } unless attributes.all? { Validations.trusted?(record, _1) }
        end
      end

      # For a record's errors.
      module Forgiving
        def add(attribute, *, **)
          super unless Validations.trusted?(@base, attribute)
        end
      end

      class << self
        def install
          Hook.attach(ActiveRecord::Base, Saving)
          Hook.attach(ActiveModel::EachValidator, Skipping)
          Hook.attach(ActiveModel::Errors, Forgiving)
        end

        # For a replay, which must go the way that the traced run did.
        def assuming
          install
          @assumed = true
          yield
        ensure
          @assumed = false
        end

        # Generated text seldom has the format or length that is asked for, so each such rule is tried both ways.
        def check(validator, record)
          return yield unless Tracing.run

          errors = record.errors.objects
          known = errors.size
          return errors.slice!(known..) if Calls.test(label(validator)) { yield.then { errors.size == known } }

          record.errors.add(validator.attributes.first, :invalid) if errors.size == known
        end

        def assumed? = @assumed || !Tracing.run.nil?

        # What the record's callbacks then assign, as when they strip a name, is no change of the application's.
        def trusting(record)
          outer = @trusting
          @trusting = [record, attributes(record).dup]
          yield
        ensure
          @trusting = outer
        end

        def trusted?(record, attribute)
          return false unless @trusting && assumed? && record.is_a?(ActiveRecord::Base) && record.persisted?

          unchanged?(record, attribute.to_s).tap { |trusted| Tracer.warn_once(NOTICE) if trusted && Tracing.run }
        end

        private

        def label(validator) = "#{validator.kind} #{validator.attributes}"

        def attributes(record) = record.instance_variable_get(:@attributes)

        # An attribute remembers its value, which has no term if it is first read while muted. So a copy is asked.
        def unchanged?(record, name)
          return false unless record.has_attribute?(name)

          # Whether an assigned value differs is a decision, which is yet to be made.
          attribute = (record.equal?(@trusting.first) ? @trusting.last : attributes(record))[name]
          Tracing.muted { !attribute.came_from_user? && !attribute.dup.changed? }
        end
      end
    end
  end
end
