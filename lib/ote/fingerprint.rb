# frozen_string_literal: true

require "digest"
require_relative "dependencies"
require_relative "fingerprint/outline"
require_relative "fingerprint/schema_text"
require_relative "fingerprint/tree"
require_relative "judge/verdicts"

module Ote
  # Digests of what results depend on, each under a name that a user knows. Make it when the boot is over.
  class Fingerprint
    SETTINGS = %i[mode seed max_runs max_seconds tree_runs confirmations max_rows prune_seconds judge].freeze

    # The names under which two sets of digests differ, in words.
    def self.difference(ours, theirs)
      names = (ours.keys | theirs.keys).reject { ours[_1] == theirs[_1] }
      [*names.first(3), *("#{names.size - 3} more" if names.size > 3)].to_sentence.presence
    end

    # `skipped` are folders that tasks write to.
    def initialize(project, skipped)
      @project = project
      @loaded = Dependencies::RubyFiles.end_boot.transform_keys { _1.delete_prefix(Source::ROOT) }
      @boot = Dependencies.take
      @tree = Tree.new(skipped)
      @schemas = ScratchDatabase::SchemaFile.paths.grep(/\.rb\z/).to_h { [_1, SchemaText.new(read(_1).to_s)] }
      @whole = (@tree.opaque | @boot.files).grep_v(Tree::WRITTEN) - @schemas.keys
    end

    # What every handler depends on.
    def common
      @common ||= { **@tree.listed.index_with("there"), **outlines, **@schemas.transform_values { digest(_1.rest) },
                    **of(@boot, files: @whole), **versions, "the tracer" => Extension.tracer,
                    "Ote's extension" => digest(File.stat(Extension.path).then { [_1.size, _1.mtime.to_i] }) }
    end

    # What a handler depends on besides.
    def of(used, files: used.files.grep_v(Tree::WRITTEN))
      variables = Dependencies::Variables.given.slice(*used.variables)
      tables, described = @project.schema.around(used.tables)
      { **contents(files), "the environment" => digest(variables),
                           "the schema" => digest([described, @schemas.values.map { _1.of(tables) }]) }
    end

    # What must be the same on each machine that takes part in an extraction. An agent adds verdicts as it goes.
    def code
      files = (@tree.listed | @tree.opaque | @loaded.keys).reject { _1.start_with?("/", "tmp/") }
      @code ||= { **contents([*files, *(Judge::Verdicts::PATH unless @project.settings.judge)]), **versions,
                  "the path: gems" => digest(@tree.opaque.grep(%r{\A/}).map { digest(read(_1)) }.sort),
                  "the schema" => digest(@project.declaration) }
    end

    # Whether none of the files has changed since the boot began, so that what was loaded is what was counted.
    def steady?(used)
      (@whole | @loaded.keys | used.files.grep_v(Tree::WRITTEN)).none? do |name|
        File.ctime(File.expand_path(name, Source::ROOT)).to_f >= Dependencies.started_at
      rescue SystemCallError
        @loaded.key?(name) || @tree.listed.include?(name)
      end
    end

    private

    def outlines = @loaded.to_h { |name, loaded| [name, digest(Outline.new(read(name).to_s, loaded).to_s)] }
    def contents(names) = names.index_with { |name| (@contents ||= {})[name] ||= digest(read(name)) }

    # A gem from git has its revision in its folder's name.
    def versions
      gems = Gem.loaded_specs.values.map { [_1.name, _1.version.to_s, _1.try(:source).try(:revision)] }
      @versions ||= { "Ruby" => "#{RUBY_ENGINE} #{RUBY_VERSION}", "the gems" => digest(gems.sort_by(&:first)),
                      "Ote" => digest(Dir.glob("**/*.rb", base: __dir__).map { read("#{__dir__}/#{_1}") }.join),
                      "the settings" => digest(SETTINGS.map { @project.settings.public_send(_1) }) }
    end

    def digest(data) = Digest::SHA256.hexdigest(data.is_a?(String) ? data : JSON.generate(plain(data)))[0, 32]

    # As bytes, so that neither the locale nor an odd byte matters.
    def plain(data)
      return data.to_a.map { plain(_1) } if data in Array | Hash

      data.is_a?(String) ? data.unpack1("H*") : data
    end

    def read(name)
      path = File.expand_path(name, Source::ROOT)
      Dependencies.aside { File.binread(path) } if File.file?(path)
    rescue SystemCallError
      nil
    end
  end
end
