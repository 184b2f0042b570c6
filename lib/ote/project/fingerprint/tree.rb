# frozen_string_literal: true

require "set"

module Ote
  class Project
    class Fingerprint
      # The files of the application and of its `path:` gems, by how they count.
      class Tree
        IGNORED = %w[.git .bundle coverage log node_modules storage target tmp].freeze
        # Bundler touches its lock, whose gems are counted by themselves. The rest is written by tasks and by tests.
        WRITTEN = %r{(\A|/)(Gemfile\.lock|db/policy(\.\w+)?\.(sql|json)(\.\d+\.tmp)?|[^/]*\.(sqlite3[^/]*|log))\z}
        # Only Ruby code reads these, which is seen. Another kind of file may be read by a native library.
        SEEN = Regexp.union(/\.(rb|rake|erb|haml|slim|builder|jbuilder|md|html|txt|out|sarif)\z/,
                            %r{\A(app/views|app/assets|app/javascript|public|docs?)/})
        # Of those, nothing looks for these by their names.
        UNSOUGHT = %r{\A([^/]*\z|(spec|test|db/migrate|docs?)/)}

        # `listed` count by being there, and `opaque` by their contents too.
        attr_reader :listed, :opaque

        def initialize(skipped)
          @skipped = [*skipped, "#{Source::ROOT}vendor/bundle"] - [Source::ROOT.chomp("/")]
          @seen = Set.new
          names = folders.flat_map { walk(_1.chomp("/"), top: true) }.map { _1.delete_prefix(Source::ROOT) }
          seen, @opaque = names.grep_v(WRITTEN).partition { !_1.start_with?("/") && SEEN.match?(_1) }
          @listed = seen.grep_v(UNSOUGHT)
        end

        private

        def folders
          local = Gem.loaded_specs.values.select { _1.try(:source).instance_of?(::Bundler::Source::Path) }
          gems = local.reject { _1.name == "ote" }.map(&:full_gem_path)
          [Source::ROOT, *gems.flat_map { |gem| Dir.glob("{app,config,lib}", base: gem).map { "#{gem}/#{_1}" } }]
        end

        def walk(path, top: false)
          return [path.scrub] unless File.directory?(path)
          return [] if @skipped.include?(path) || !@seen.add?(File.realpath(path))

          (Dir.children(path).sort - (top ? IGNORED : %w[.git node_modules])).flat_map { walk("#{path}/#{_1}") }
        rescue SystemCallError
          [path]
        end
      end
    end
  end
end
