# frozen_string_literal: true

module Ote
  module Tracing
    # Carries the cells of a result into records, so that a column is decided only when the application reads it.
    module Attributes
      # An attribute that was loaded from a cell.
      class Traced < ActiveModel::Attribute.const_get(:FromDatabase)
        attr_accessor :cell

        # Every read is reported, since each place that reads it may go its own way.
        def value
          return super unless @cell && Tracing.run

          @value = @cell.dress(@plain ||= Tracing.muted { super() }, type) unless changed_by_application?
          @value
        end

        def original_value = @cell && Tracing.run ? @cell.dress(Tracing.muted { super() }, type) : super

        def value_before_type_cast = @cell && Tracing.run ? @cell.raw : super

        # Saving a record goes over all of its attributes, which decides nothing.
        def changed_in_place? = Tracing.muted { super }
        def forgetting_assignment = changed_in_place? ? super : dup

        def with_type(type) = Tracing.muted { super }.tap { |copy| copy.cell = @cell if copy.is_a?(Traced) }
        def marshal_dump = [name, @value_before_type_cast, type]
        def marshal_load(parts) = initialize(*parts)

        private

        def changed_by_application? = (@value in SymbolicString) && @value.ote_changed?

        def initialize_dup(other)
          super
          @plain = nil
        end
      end

      # For the builder of a record's attributes.
      module Builder
        def build_from_database(values = {}, additional_types = {})
          cells = Tracing.run ? values.to_hash.select { |_, value| value.is_a?(Cell) } : {}
          return super if cells.empty?

          attributes = super(values.to_hash.merge(cells.transform_values(&:stored)), additional_types)
          cells.each { |name, cell| ote_attach(attributes, name, cell, additional_types) }
          attributes
        end

        private

        def ote_attach(attributes, name, cell, additional_types)
          attributes[name] = Traced.new(name, cell.stored, additional_types.fetch(name) { types[name] })
          attributes[name].cell = cell
        end
      end

      # For models.
      module Loading
        def find_by_sql(...) = Attributes.claiming { super(...) }

        # From Rails 7, relations call this.
        def _query_by_sql(...) = Attributes.claiming { super(...) }

        def instantiate(attributes, *rest, &)
          type = attributes[inheritance_column]
          attributes = attributes.to_hash.merge(inheritance_column => Terms.concrete(type.raw)) if type.is_a?(Cell)
          super(attributes, *rest, &)
        end
      end

      # For `eager_load`.
      module Join
        def instantiate(result, *rest, &) = super(result.is_a?(TracedResult) ? result.deferred : result, *rest, &)
      end

      class << self
        def install
          Hook.attach(ActiveModel::AttributeSet::Builder, Builder)
          Hook.attach(ActiveRecord::Base.singleton_class, Loading, optional: %i[_query_by_sql])
          Hook.attach(ActiveRecord::Associations::JoinDependency, Join)
        end

        # The number of the whole result that the record came from, if it is known.
        def result_of(record)
          attributes = record.instance_variable_get(:@attributes)
          attributes&.keys&.lazy&.filter_map { attributes[_1].try(:cell)&.result }&.first
        end

        # The next result is for making records.
        def claiming
          @claimed = true
          yield
        ensure
          @claimed = false
        end

        def claim? = @claimed.tap { @claimed = false }
      end
    end
  end
end
