# frozen_string_literal: true

require "digest"
require "set"
require_relative "source"

module Ote
  # A digest of all that a handler's result can depend on. Files count by the time of their last change, so an edit
  # that was undone counts too, and so does one that came while an earlier extraction ran.
  class Fingerprint
    IGNORED = %w[.git .bundle coverage log node_modules storage target tmp].freeze
    # Bundler touches its lock, whose gems are counted by themselves. The rest is written by tasks and by tests.
    WRITTEN = %r{/(Gemfile\.lock|db/policy(\.\w+)?\.(sql|json)(\.\d+\.tmp)?|[^/]*\.(sqlite3[^/]*|log))\z}

    # Notes which variables of the environment are read. Prepended to ENV.
    module Variables
      NAMES = Set.new

      %i[[] fetch key? include? has_key? member?].each do |name|
        define_method(name) { |key, *rest, &block| super(key, *rest, &block).tap { NAMES << String.new(key) } }
      end
    end

    class << self
      attr_reader :started_at

      # Before the boot.
      def start
        @started_at = Process.clock_gettime(Process::CLOCK_REALTIME)
        @environment = ENV.to_h
        ENV.singleton_class.prepend(Variables)
      end

      # Those that have been read so far, but for the number of jobs.
      def variables = Variables::NAMES.to_a.sort - ["JOBS"]
      def of_variables(names) = Digest::SHA256.hexdigest(@environment.values_at(*names).inspect)

      # Of files that are named one by one.
      def of_files(paths) = Digest::SHA256.hexdigest(paths.map { |path| stamp(path) }.inspect)

      def stamp(path)
        File.stat(path).then { |stat| [path, stat.size, stat.mtime.to_r, stat.ctime.to_r] }
      rescue SystemCallError
        [path]
      end
    end

    # `given` is whatever else counts, such as settings.
    def initialize(output_dir, given)
      @output_dir = output_dir
      @seen = Set.new
      @stamps = folders.flat_map { |folder| walk(folder.chomp("/"), top: true) }
      @digest = Digest::SHA256.hexdigest([RUBY_DESCRIPTION, gems, given, @stamps].inspect)
    end

    def to_s = @digest

    # Whether no file has changed since the boot began, so that what was loaded is what was counted.
    def steady? = @stamps.none? { |_, _, _, changed| changed && changed >= Fingerprint.started_at }

    private

    def specs = Gem.loaded_specs.values
    def gems = specs.map { |spec| [spec.full_name, spec.full_gem_path] }.sort

    def folders
      local = specs.select { |spec| spec.try(:source).instance_of?(::Bundler::Source::Path) }.map(&:full_gem_path)
      [Source::ROOT, __dir__, *local.flat_map { |gem| Dir.glob("{app,config,lib}", base: gem).map { "#{gem}/#{_1}" } }]
    end

    def walk(path, top: false)
      return [Fingerprint.stamp(path)].reject { WRITTEN.match?(path) } unless File.directory?(path)
      return [] if skip?(path)

      (Dir.children(path).sort - (top ? IGNORED : %w[.git node_modules])).flat_map { |name| walk("#{path}/#{name}") }
    rescue SystemCallError
      [[path]]
    end

    def skip?(path) = [@output_dir, "#{Source::ROOT}vendor/bundle"].include?(path) || !@seen.add?(File.realpath(path))
  end
end
