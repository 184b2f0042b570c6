# frozen_string_literal: true

module Ote
  module Tasks
    # `rake ote:doctor`: checks the set-up step by step, and says how to mend the first step that fails.
    class Doctor
      def call
        step("The extension loads") { Extension.load }
        step("The application boots, on a scratch database") { @project = Project.new }
        step("The constraints agree with each other") { @project.schema }
        step("The hooks attach to Rails #{Rails.version}") { Tracing.install }
        step("The output folder can be written") { prepare_output }
        step("The handlers load") { @project.handlers }
        advise
      end

      private

      def step(claim)
        yield
        Console.puts "ok      #{claim}"
      rescue SetupError
        Console.puts "FAILED  #{claim}"
        raise
      end

      def prepare_output = Output.new(@project.settings.output_dir).prepare
      def note(text) = Console.puts("note    #{text.gsub("\n", "\n        ")}")

      def advise
        names = @project.handlers.map(&:name)
        Extraction::Caveats.new(@project).before.each { |text| note(text) }
        routes = Project::Routes.without([], names)
        note(["No handler is named after these routes:", *routes].join("\n  ")) if routes.any?
        handlers = "#{names.size} #{"handler".pluralize(names.size)}"
        Console.puts "", "#{handlers} can be explored on #{ScratchDatabase.backend.title}. Run `rake ote:extract`."
        :ok
      end
    end
  end
end
