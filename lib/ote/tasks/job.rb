# frozen_string_literal: true

require "json"

module Ote
  module Tasks
    # The task that a job starts: explores the handler of one order, and leaves a parcel in the job's folder.
    class Job
      # Stands in for the display of progress.
      Counts = Struct.new(:path) do
        def draw(states) = states.first&.then { File.write(path, "#{_1.runs} #{_1.open_branches}") }
        def log(_line) = nil
        def clear = nil
      end

      def initialize(project)
        @project = project
        @settings = project.settings
        @dir = Dependencies::Variables.given.fetch("OTE_JOB")
        @order = JSON.parse(Dependencies.aside { File.read("#{@dir}/order.json", encoding: Encoding::UTF_8) })
      end

      def call
        Thread.new { $stdin.read.then { Process.kill(:TERM, Process.pid) } }
        @project.schema
        handler = @project.handlers.first
        parcel = Extraction::Parcel.pack(handler, explore(handler).first, @settings)
        @project.fingerprint.steady_code
        Output.new(@dir).write_files("parcel.json" => JSON.generate(parcel))
        :ok
      end

      private

      def explore(handler)
        judge = Dependencies.aside { Extraction::Judge.new(@settings, saving: false) }
        batch = Extraction::Batch.new(@project, judge, display: Counts.new("#{@dir}/progress"))
        batch.call([handler], before: -> { prepare(handler) })
      end

      def prepare(handler)
        difference = Project::Fingerprint.difference(@order["code"], @project.fingerprint.code)
        raise SetupError, "it has different code: #{difference} changed. Give the workers this checkout." if difference

        @settings.output_dir = "#{@dir}/output"
        Output.new(handler.misses_dir).write_files(@order["misses"].transform_keys { File.basename(_1) })
      end
    end
  end
end
