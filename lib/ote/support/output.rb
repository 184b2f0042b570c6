# frozen_string_literal: true

require "fileutils"
require "json"

module Ote
  # The files that an extraction writes. Each is replaced whole or not at all.
  class Output
    POLICY = "db/policy.sql"
    BROAD = "db/policy.broad.sql"
    RETIRED = "db/policy.retired.sql"
    ACCEPTED = "db/policy.accepted.json"
    VERDICTS = "db/policy.verdicts.json"
    FORMAT = 1

    # For the tasks that need a policy to be there.
    def self.policy!
      File.exist?(POLICY) ? POLICY : raise(SetupError, "there is no #{POLICY}. Run `rake ote:extract` first.")
    end

    # The executors of a task that was just killed hold its lock for a moment longer.
    def self.lock(file) = 10.times.any? { file.flock(File::LOCK_EX | File::LOCK_NB) || !sleep(0.05) }

    def initialize(dir)
      @dir = dir
    end

    def policies_dir = File.join(@dir, "policies")

    # Finds out that the output cannot be written before the work is done.
    def prepare
      writing(@dir) { FileUtils.mkdir_p([policies_dir, File.join(@dir, "transcripts")]) }
    end

    # Keeps other tasks from writing here while the block runs.
    def exclusively
      prepare
      lock = writing(@dir) { File.open(File.join(@dir, "lock"), File::RDWR | File::CREAT) }
      return yield if Output.lock(lock)

      raise SetupError, "another extraction is writing to #{Source.relative(@dir)}. Wait for it, or stop it."
    ensure
      lock&.close
    end

    def write_results(pairs, warnings = [], tracer = Extension.tracer, excluded = [])
      entries = pairs.map { |handler, result| write_result(handler, result) }
      summary = { format: FORMAT, tracer:, handlers: entries, excluded:, warnings: }
      write(File.join(@dir, "summary.json"), "#{JSON.pretty_generate(summary)}\n")
    end

    # `retired` is nil if no view is.
    def write_policy(text, retired)
      path = File.join(Source::ROOT, RETIRED)
      write(path, retired) if retired
      write(File.join(Source::ROOT, POLICY), text)
      FileUtils.rm_f(path) unless retired
    end

    def write_effect(effect, text) = write(File.join(Source::ROOT, effect.path), text)

    def write_files(texts)
      writing(@dir) { FileUtils.mkdir_p(@dir) }
      texts.each { |name, text| write(File.join(@dir, name), text) }
    end

    private

    # Returns the handler's entry in the summary.
    def write_result(handler, result)
      paths = write_handler_policies(File.join(policies_dir, "#{handler.slug}.sql"), result)
      { **result.dump.slice(:name, :status, :runs, :views, :warnings),
        seconds: result.seconds.round(2), **paths, kept: result.kept == true, served: result.served == true,
        inputs: result.inputs.to_a, actions: result.actions.to_a }
    end

    def write_handler_policies(path, result)
      Effect::ALL.to_h { [_1.key, write_handler_policy(_1.path(path), result.policy(_1))] }
    end

    # A failed handler has no policy, and an older one must not pass for it.
    def write_handler_policy(path, text)
      text ? write(path, text) : FileUtils.rm_f(path)
      Source.relative(path) if text
    end

    def write(path, text)
      draft = "#{path}.#{Process.pid}.tmp"
      writing(path) do
        File.open(draft, "wb") { |file| file.write(text).then { file.fsync } }
        File.rename(draft, path)
      end
    ensure
      FileUtils.rm_f(draft)
    end

    def writing(path)
      yield
    rescue SystemCallError => e
      raise Unwritable, "cannot write #{Source.relative(path)}: #{e.class.new.message}."
    end
  end
end
