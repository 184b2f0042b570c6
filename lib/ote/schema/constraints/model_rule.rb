# frozen_string_literal: true

module Ote
  module Schema
    class Constraints
      # Derives one kind of constraint from the models. A subclass defines `claims`: what holds for the rows of exactly
      # one model. A claim becomes a constraint on the whole table only if every model on the table makes it.
      class ModelRule
        # `among` is the class within whose rows a uniqueness holds; claims that differ in it must not be joined.
        Claim = Struct.new(:model, :subject, :rule, :source, :among)

        class << self
          def derive
            claims = Catalog.models.flat_map { |model| new(model).claims }
            claims.group_by { |claim| [claim.rule, claim.among] }.values.filter_map { |same| join(same) }
          end

          private

          def join(claims)
            first = claims.min_by { |claim| claim.model.ancestors.grep(Class).size }
            rule = Hierarchy.new(first.rule.table).restrict(first.rule, claims.map(&:model)) or return
            Constraint.new(id: id_of(first), rule:, source: first.source)
          end

          def id_of(claim) = "#{name.demodulize.underscore}:#{claim.model.name}.#{claim.subject}"
        end

        def initialize(model)
          @model = model
          model.define_attribute_methods
        end

        private

        attr_reader :model

        def table = model.table_name

        def column(name) = Catalog.column(table, name)

        def text?(name) = %i[string text].include?(column(name).type)

        def claim(subject, rule, declaration, among: nil)
          Claim.new(model, subject, rule, Declarations.locate(declaration, model), among)
        end

        def check(*conditions) = conditions.any? ? Rules::Check.new(table, Sql.all(*conditions)) : nil

        def not_null(name) = column(name).null ? Sql.not_null(name) : nil

        def values(name, list)
          list = list.map { |value| Catalog.connection.type_cast(value) }.uniq
          Rules::Values.new(table, name, column(name).null ? list : list.compact)
        end

        # Whether the application or a gem has replaced a method that Active Record defines.
        def overridden?(name)
          owner = model.instance_method(name).owner
          !owner.is_a?(ActiveRecord::AttributeMethods::GeneratedAttributeMethods) &&
            !owner.name.to_s.match?(/\AActive(Record|Model)::|::GeneratedAssociationMethods\z/)
        rescue NameError
          true
        end

        def key_columns(belongs_to)
          [*belongs_to.foreign_key, *(belongs_to.foreign_type if belongs_to.polymorphic?)].map(&:to_s)
        end

        # The model that an association leads to, if it exists and has a table.
        def target(reflection)
          reflection.klass if Catalog.models.include?(reflection.klass)
        rescue NameError, ArgumentError
          nil
        end
      end
    end
  end
end
