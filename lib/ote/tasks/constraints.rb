# frozen_string_literal: true

module Ote
  module Tasks
    # `rake ote:constraints`: prints each constraint with its id and its source.
    class Constraints
      def initialize(project)
        @project = project
        @constraints = project.constraints
      end

      # The list comes before the check, since it is what one needs to mend a contradiction.
      def call
        @constraints.derived.group_by { |constraint| constraint.rule.table }.sort.each { |group| print_group(*group) }
        print_group("config/ote.rb", @constraints.written) if @constraints.written.any?
        Console.puts totals
        @project.schema
        :ok
      end

      private

      def print_group(title, constraints)
        Console.puts title
        constraints.each do |constraint|
          notes = [constraint.id, constraint.source, ("dropped" if @constraints.dropped?(constraint))]
          Console.puts "  #{constraint.rule}  [#{notes.compact.join(", ")}]"
        end
        Console.puts
      end

      def totals
        dropped = @constraints.derived.count { |constraint| @constraints.dropped?(constraint) }
        "#{@constraints.derived.size} derived, #{dropped} of them dropped, and #{@constraints.written.size} written."
      end
    end
  end
end
