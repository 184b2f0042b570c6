# frozen_string_literal: true

require "fileutils"
require "open3"

module Ote
  module PatchedRuby
    # A folder in which a build's commands run. It is removed afterwards, and the log stays beside it.
    class Workshop
      # The build runs Rubies of its own, which must not load the application's bundle.
      ENVIRONMENT = { "RUBYOPT" => nil, "RUBYLIB" => nil, "BUNDLER_SETUP" => nil, "LC_ALL" => "C.UTF-8" }.freeze
      # Lines of output for each dot.
      PACE = 10

      attr_reader :dir

      # A second build waits for the first.
      def self.open(parent)
        raise SetupError, "Ruby cannot be built in #{parent}. Set XDG_CACHE_HOME." if parent.match?(/[\s:]/)

        FileUtils.mkdir_p(parent)
        File.open(File.join(parent, "build.log"), "a") do |log|
          puts "Waiting for another build." unless log.flock(File::LOCK_EX | File::LOCK_NB)
          log.flock(File::LOCK_EX)
          shop = new(File.join(parent, "work"), log)
          shop.tidily { yield shop }
        end
      end

      def initialize(dir, log)
        @dir = dir
        @log = log
      end

      def tidily
        FileUtils.rm_rf(dir)
        FileUtils.mkdir(dir)
        yield
      ensure
        FileUtils.rm_rf(dir)
      end

      def has?(program) = read({}, "sh", "-c", 'command -v "$0"', program).start_with?("/")

      # Takes programs, each with the package that has it.
      def need(programs)
        missing = programs.reject { |program, _| has?(program) }
        return if missing.empty?

        raise SetupError, "building Ruby needs #{missing.keys.join(", ")}. " \
                          "On Debian, run: sudo apt-get install #{missing.values.join(" ")}"
      end

      def read(variables, *command) = Open3.capture2e(ENVIRONMENT.merge(variables), *command, chdir: dir).first

      def step(title, *command, chdir: dir)
        return if attempt(title, *command, chdir:)

        raise SetupError,
              "#{title.downcase} failed. #{@log.path} ends with:\n#{File.readlines(@log.path).last(12).join}"
      end

      def attempt(title, *command, chdir: dir)
        show(title)
        Open3.popen2e(ENVIRONMENT, *command, chdir:) do |input, output, process|
          input.close
          output.each_line.with_index(1) { |line, number| note(line, number) }
          process.value.success?.tap { |done| show(done ? " done\n" : " failed\n") }
        end
      end

      private

      def note(line, number)
        (@log << line).flush
        show(".") if (number % PACE).zero?
      end

      def show(text) = ($stdout << text).flush
    end
  end
end
