# frozen_string_literal: true

require "json"

module Ote
  class Extraction
    class Executors
      # The work on one handler.
      # Whatever goes wrong in it fails that handler alone, but for output that cannot be written.
      class Task
        MOST_LOSSES = 3

        # `trail` is the file in which its executor says what it is running.
        attr_reader :result, :trail

        def initialize(handler, work, output_dir)
          @handler = handler
          @work = work
          @faults_dir = File.join(output_dir, "faults")
          @trail = File.join(@faults_dir, "#{handler.slug}.#{Process.pid}.trail")
          @losses = []
          @deadly = []
          Output.new(@faults_dir).write_files({})
        end

        def name = @handler.name

        # In the executor.
        def run(line)
          Native::Trail.open(trail)
          line.post(attempt(line))
        end

        def finish(result)
          FileUtils.rm_f(trail)
          @result = result.tap { _1.warnings = [*@losses, *_1.warnings] }
        end

        # Its executor is gone. Returns a Result, unless another executor can go on without the step that came last.
        def lose(fault)
          input, step = Native::Trail.last(trail)
          FileUtils.rm_f(trail)
          loss = "its executor #{fault}#{input ? " on #{describe(input)}" : ", outside any run"}."
          return finish(Result.failed(name, loss)) if !step || @deadly.include?(step) || @deadly.size == MOST_LOSSES

          @losses << loss
          @deadly << step
          nil
        end

        private

        def describe(input)
          file = "#{@handler.slug}-#{@losses.size + 1}.json"
          Output.new(@faults_dir).write_files(file => %({"format":1,"input":#{input}}\n))
          shown = parameters(input)
          "the input in #{Source.relative(File.join(@faults_dir, file))}#{" (#{shown.join(", ")})" if shown.any?}"
        end

        def parameters(input)
          JSON.parse(input).values_at("session", "request").reduce(:merge).filter_map do |name, value|
            "#{name} = #{value.is_a?(Hash) ? value.values.first.inspect : "nil"}" unless name.include?(" ")
          end
        end

        def attempt(line)
          ScratchDatabase.reset
          @work.call(@handler, line, @deadly)
        rescue Unwritable => e
          Unwritable.new(e.message)
        rescue *OutOfMemory::KINDS
          Result.failed(name, OutOfMemory::ADVICE)
        rescue StandardError, ScriptError, SystemStackError => e
          Result.failed(name, "#{@handler.location}: #{e.is_a?(Error) ? e.message : Source.explain(e)}")
        end
      end
    end
  end
end
