# frozen_string_literal: true

require "digest"
require "json"
require_relative "evidence"
require_relative "fingerprint"
require_relative "output"
require_relative "result"

module Ote
  # The results of the handlers that an unfinished extraction has explored, from which the next one resumes.
  class Checkpoints
    FORMAT = 1
    # The fingerprint has these, or their versions.
    COUNTED = [Source::ROOT, *Source::FOREIGN, RbConfig::CONFIG["rubylibprefix"]].freeze

    def initialize(project, settings_that_count)
      @settings = project.settings
      @dir = File.join(@settings.output_dir, "checkpoints")
      misses = Dir.glob("misses/*/*", base: @settings.output_dir).sort
      @fingerprint = Fingerprint.new(@settings.output_dir, [project.declaration, settings_that_count, misses])
    end

    # In the executor, which knows what the handler has loaded and read.
    def save(handler, result)
      return unless result.complete? && @fingerprint.steady?

      inputs = { variables: Fingerprint.variables, files: $LOADED_FEATURES.reject { _1.start_with?(*COUNTED) } }
      stored = { format: FORMAT, **inputs, digest: digest(handler, inputs, result.to_h), result: result.to_h }
      Output.new(@dir).write_files(name(handler) => JSON.generate(stored))
    rescue JSON::GeneratorError
      nil
    end

    # The handler's result, if it was saved for this very code.
    def find(handler)
      path = File.join(@dir, name(handler))
      return unless File.exist?(path)

      stored = JSON.parse(File.read(path, encoding: Encoding::UTF_8), symbolize_names: true)
      restore(stored[:result]) if current?(handler, stored)
    rescue JSON::ParserError, KeyError, TypeError, NoMethodError, SystemCallError
      puts "#{Source.relative(path)} is damaged, so #{handler.name} is explored again."
    end

    def clear(handlers) = FileUtils.rm_rf(handlers.map { |handler| File.join(@dir, name(handler)) })

    private

    def name(handler) = "#{handler.slug}.json"
    def restore(fields) = Result.new(**fields).tap { _1.principals = _1.principals.transform_keys(&:to_s) }

    def current?(handler, stored)
      stored.fetch(:format) == FORMAT && stored.fetch(:digest) == digest(handler, stored, stored[:result])
    end

    def digest(handler, inputs, result)
      outputs = [Evidence.path(handler, @settings), Evidence.transcripts(handler, @settings)]
      read = [Fingerprint.of_variables(inputs.fetch(:variables)), Fingerprint.of_files(inputs.fetch(:files) + outputs)]
      Digest::SHA256.hexdigest(JSON.generate([@fingerprint.to_s, result, read]))
    end
  end
end
