# frozen_string_literal: true

module Ote
  class Project
    # Digests of what results depend on, each under a name that a user knows. Make it when the boot is over.
    class Fingerprint
      # The names under which two sets of digests differ.
      def self.differing(ours, theirs) = (ours.keys | theirs.keys).reject { ours[_1] == theirs[_1] }

      # The same, in words.
      def self.difference(ours, theirs)
        names = differing(ours, theirs)
        [*names.first(3), *("#{names.size - 3} more" if names.size > 3)].to_sentence.presence
      end

      # `skipped` are folders that tasks write to.
      def initialize(project, skipped)
        @project = project
        @loaded = Dependencies::RubyFiles.end_boot.transform_keys { _1.delete_prefix(Source::ROOT) }
        Dependencies.skip(skipped)
        @boot = Dependencies.take(Schema::Catalog.tables)
        @tree = Tree.new(skipped)
        @schemas = SchemaText.all
        @whole = (@tree.opaque | @boot.files).grep_v(Tree::WRITTEN) - @schemas.keys
      end

      # What every handler depends on.
      def common
        @common ||= @tree.listed.index_with("there").merge(
          outlines, @schemas.transform_values { Digests.of(_1.rest) }, of(@boot, {}, files: @whole),
          Versions.portable(@project.settings), Versions.local
        )
      end

      # What a handler depends on besides. `layouts` are as they were when its calls were noted.
      def of(used, layouts, files: used.files.grep_v(Tree::WRITTEN))
        contents(files - used.calls.keys).merge(
          used.calls.to_h { |name, lines| [name, ran(name, lines, layouts.fetch(name))] },
          presence(used.sought - files), variables(used.variables), "the schema" => tables(used.tables)
        )
      end

      # Where the methods are, in each file of which only some count.
      def layouts(used) = used.calls.keys.index_with { outline(_1).layout }

      # The same files, whole.
      def texts(used) = contents(used.calls.keys)

      # What must be the same on each machine that takes part in an extraction.
      def code
        @code ||= contents(sources).merge(
          Versions.portable(@project.settings),
          "the path: gems" => Digests.of(contents(@tree.opaque.grep(%r{\A/})).values.sort),
          "the schema" => Digests.of(@project.declaration)
        )
      end

      # A file that has changed since the boot began, so that what was loaded may not be what was counted.
      def unsteady(used) = changed(@whole | @loaded.keys | used.files.grep_v(Tree::WRITTEN))

      # For results that go to another machine.
      def steady_code
        digests = code
        name = changed(sources) or return digests
        raise SetupError, "#{name} changed during the extraction. Run it again."
      end

      private

      def outlines = @loaded.keys.index_with { Digests.of(outline(_1).to_s) }
      def outline(name) = (@outlines ||= {})[name] ||= Outline.new(Digests.read(name).to_s, @loaded[name])

      def ran(name, lines, layout)
        positions = layout.each_index.select { |at| lines.any? { _1.between?(*layout[at]) } }
        Digests.of(outline(name).with_methods(positions))
      end

      def tables(names)
        around, described = @project.schema.around(names)
        Digests.of([described, @schemas.values.map { _1.of(around) }])
      end

      def contents(names) = names.index_with { |name| (@contents ||= {})[name] ||= Digests.of(Digests.read(name)) }
      def variables(names) = { "the environment" => Digests.of(Dependencies::Variables.given.slice(*names)) }
      def found = @found ||= @tree.listed | @tree.opaque | @loaded.keys

      def presence(names)
        there = Dependencies.aside { (names.grep_v(Tree::WRITTEN) - found).select { File.file?(Source::ROOT + _1) } }
        there.index_with("there")
      end

      # An agent adds verdicts as it goes.
      def sources = [*found.grep_v(%r{\A(/|tmp/)}), *(Output::VERDICTS unless @project.settings.judge)]

      def changed(names)
        names.find do |name|
          File.ctime(path = File.expand_path(name, Source::ROOT)).to_f >= Dependencies.started_at
        rescue SystemCallError
          found.include?(name) && !File.symlink?(path)
        end
      end
    end
  end
end
