# frozen_string_literal: true

module Ote
  module Tracing
    # Tries a text that names a column with each column of the model.
    module Columns
      UNKNOWN = /\A#{Dispatch::GENERATED}\z/

      # For records.
      module Record
        %i[read_attribute write_attribute update_attribute update_column toggle toggle! increment increment!
           decrement decrement!].each do |name|
          define_method(name) { |column, *rest, &block| super(Columns.one(self.class, column), *rest, &block) }
          ruby2_keywords name
        end

        %i[assign_attributes update_columns].each do |name|
          define_method(name) { |values| super(Columns.within(self.class, values)) }
        end

        def serializable_hash(options = nil)
          return super unless Tracing.run && options&.key?(:only)

          super(options.merge(only: Columns.within(self.class, options[:only])))
        end
      end

      # For relations.
      module Query
        %i[pluck select order reorder group where].each do |name|
          define_method(name) do |*columns, &block|
            # The text that `where` takes is SQL, and values come after it.
            named = Tracing.run && (name != :where || (columns in [Hash]))
            columns = columns.map { Columns.directed(_1) } if named && name.end_with?("order")
            super(*(named ? Columns.of(self, columns) : columns), &block)
          end
        end
      end

      class << self
        def install
          Hook.attach(ActiveRecord::Base, Record)
          Hook.attach(ActiveRecord::Relation, Query)
        end

        # Yields if it is a generated word, which names nothing.
        def one(model, name)
          return name unless Tracing.run && name?(name) && Opaque.term(name)

          chosen = Dispatch.choose(name, [:column, model]) { model.attribute_names }
          yield if block_given? && Tracing.muted { UNKNOWN.match?(chosen) }
          (name in Symbol) ? chosen.to_sym : chosen
        end

        # The same for a list of names, and for the keys of a hash.
        def within(model, names, &)
          return names unless Tracing.run

          case names
          when Array then names.map { within(model, _1, &) }
          when Hash then names.keys.any? { Opaque.term(_1) } ? names.transform_keys { one(model, _1, &) } : names
          else one(model, names, &)
          end
        end

        # One argument of `order`, as in `order(title: params[:direction])`.
        def directed(order)
          return order unless (order in Hash) && order.values.any? { Opaque.term(_1) }

          order.transform_values { |direction| Dispatch.choose(direction, :direction) { %w[asc desc] } }
        end

        # With no other table in the query, a database refuses any other word.
        def of(relation, arguments)
          within(relation.klass, arguments) do
            next if %i[joins left_outer_joins includes eager_load from].any? { relation.values.key?(_1) }

            raise ActiveRecord::StatementInvalid, "a text names no column of #{relation.table_name}"
          end
        end

        private

        # What `Arel.sql` gives may be any SQL, and Active Record takes it for that only while it has its class.
        def name?(value) = (value in String | Symbol) && !(value in Arel::Nodes::SqlLiteral)
      end
    end
  end
end
