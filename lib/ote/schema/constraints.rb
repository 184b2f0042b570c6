# frozen_string_literal: true

module Ote
  module Schema
    # What is taken to hold in every database of the application: the derived constraints that config/ote.rb does not
    # drop, and those that it adds.
    class Constraints
      RULES = [PrimaryKey, NotNull, UniqueIndex, ForeignKey, SchemaCheck, NativeEnum, Presence, Uniqueness, Inclusion,
               Numericality, SecurePassword, Enum, BelongsTo, Polymorphic, Inheritance].freeze

      ENFORCED = [PrimaryKey, NotNull, UniqueIndex, ForeignKey, SchemaCheck].freeze

      attr_reader :derived

      # Only those that the database itself enforces. They need no model.
      def self.enforced = new(Written.new, ENFORCED).tap { _1.derived.select!(&:in_database) }

      def initialize(written, rules = RULES)
        @written = written
        @derived = rules.flat_map(&:derive)
        written.drops.each { |id, location| check_drop(id, location) }
      end

      def written = @written.list

      def samples = @written.samples
      def secrets = @written.secrets

      def dropped?(constraint) = @written.drops.key?(constraint.id)

      # Those that the tables' own definitions do not already say, each once.
      def assumed
        (derived.reject { _1.rule.is_a?(Rules::Implicit) || dropped?(_1) } + written).uniq(&:rule)
      end

      private

      def check_drop(id, location)
        constraint = derived.find { |candidate| candidate.id == id }
        unless constraint
          Source.mistake!("no constraint has the id #{id.inspect}.#{Spelling.hint(id, derived.map(&:id))}", location)
        end
        Source.mistake!("#{id} cannot be dropped, because the database enforces it.", location) if constraint.enforced
      end
    end
  end
end
