# frozen_string_literal: true

require "etc"
require "forwardable"

module Ote
  class Project
    # What config/ote.rb and the environment say. This is the `config` of Ote.configure.
    class Settings
      extend Forwardable

      MODES = %i[auto exhaustive].freeze
      FENCES = %i[mail broadcasts jobs network processes].freeze
      # Each whole-number setting, with its default and its least value.
      COUNTS = { seed: [1, 0], jobs: [Etc.nprocessors, 1], max_runs: [20_000, 1], tree_runs: [300, 0],
                 large_graph: [2_000, 1], huge_graph: [3_000, 1], confirmations: [500, 1], max_rows: [8, 1],
                 databases: [200, 1], max_memory: [4096, 1], judge_calls: [16, 1], judge_retries: [3, 0],
                 enforce_megabytes: [64, 1] }.freeze
      DURATIONS = { max_seconds: 600, run_seconds: 60, prune_seconds: 5, compare_seconds: 20, judge_seconds: 300,
                    enforce_seconds: 5 }.freeze
      # Those that steer an exploration.
      SEARCH = %i[mode seed max_runs max_seconds tree_runs large_graph huge_graph confirmations max_rows].freeze

      attr_reader :mode, :output_dir, :handler_filter, :error_tests, :allowed, :constraints, :relevance, :judge,
                  :force, :shard, :pool, :shards, :exclusions, :cookie, :verify_enforcement, :enforce_proofs,
                  *COUNTS.keys, *DURATIONS.keys

      def_delegators :constraints, :unique, :contained, :values, :sample, :rows, :check, :not_null, :drop,
                     :secret, :not_secret
      def_delegators :relevance, :relevant, :irrelevant
      def_delegators :exclusions, :exclude

      def initialize
        COUNTS.each { |name, (default, _)| public_send("#{name}=", default) }
        DURATIONS.each { |name, default| public_send("#{name}=", default) }
        self.mode = :auto
        self.output_dir = "tmp/ote"
        self.verify_enforcement = true
        @error_tests = []
        @allowed = []
        @constraints = Schema::Constraints::Written.new
        @relevance = Relevance.new
        @exclusions = Exclusions.new
      end

      COUNTS.each do |name, (_, least)|
        define_method("#{name}=") { |value| instance_variable_set("@#{name}", Checked.count(name, value, least)) }
      end

      DURATIONS.each_key do |name|
        define_method("#{name}=") { |value| instance_variable_set("@#{name}", Checked.duration(name, value)) }
      end

      def mode=(value)
        @mode = Checked.choice(:mode, value, MODES)
      end

      def judge=(command)
        unless command in String | Symbol | nil
          Source.mistake!("judge is :codex, :claude or a command, not #{command.inspect}.")
        end
        @judge = (command.to_s unless ["", "none"].include?(command.to_s.strip))
      end

      def verify_enforcement=(value)
        Source.mistake!("verify_enforcement is true or false, not #{value.inspect}.") unless value in true | false
        @verify_enforcement = value
      end

      def output_dir=(path)
        @output_dir = Checked.folder(:output_dir, path)
      end

      def enforce_proofs=(path)
        @enforce_proofs = (Checked.folder(:enforce_proofs, path) unless path.nil?)
      end

      def shards_dir = File.expand_path(shards || "#{output_dir}/shards", Source::ROOT)

      def error_if(&test)
        Source.mistake!("error_if needs a block, as in `error_if { |response| ... }`.") unless test
        error_tests << test
      end

      def session_cookie(...) = @cookie = SessionCookie.new(...)

      def allow(*fences)
        allowed.concat(fences.map { |fence| Checked.choice(:allow, fence, FENCES) })
      end

      # An empty variable counts as unset.
      def read_environment(variables)
        given = variables.reject { |_, value| value.empty? }
        @handler_filter, @shard, @shards, @pool = given.values_at("HANDLER", "SHARD", "SHARD_DIR", "OTE_POOL")
        read_switches(given)
        self.judge = given.fetch("JUDGE", judge)
        @mode = Checked.choice("MODE", given["MODE"], MODES) if given.key?("MODE")
        read_counts(given)
      end

      # Keeps the message short when a setting is misspelt.
      def inspect = "config"

      private

      def read_switches(variables)
        @force = on?(variables.fetch("FORCE", "0"))
        @verify_enforcement = on?(variables["ENFORCE"]) if variables.key?("ENFORCE")
      end

      def on?(text) = !text.b.match?(/\A(0|false|no)\z/i)

      def read_counts(variables)
        %i[jobs seed databases].each do |name|
          variables[name.upcase.name]&.then { |text| public_send("#{name}=", parse_count(name, text)) }
        end
      end

      def parse_count(name, text)
        Checked.count(name.upcase, Integer(text, 10, exception: false) || text, COUNTS[name].last)
      end
    end
  end
end
