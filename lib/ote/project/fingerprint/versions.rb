# frozen_string_literal: true

module Ote
  class Project
    class Fingerprint
      # Digests of what runs the application.
      module Versions
        SETTINGS = [*Settings::SEARCH, :prune_seconds, :judge].freeze

        class << self
          # They are the same on any machine.
          def portable(settings)
            { "Ruby" => "#{RUBY_ENGINE} #{RUBY_VERSION}", "the gems" => gems, "Ote" => ote,
              "the settings" => Digests.of(SETTINGS.map { settings.public_send(_1) }) }
          end

          def local
            stamp = File.stat(Extension.path).then { [_1.size, _1.mtime.to_i] }
            { "the tracer" => Extension.tracer, "Ote's extension" => Digests.of(stamp) }
          end

          private

          def gems
            specs = Gem.loaded_specs.values.sort_by(&:name)
            Digests.of(specs.map { [_1.name, _1.version.to_s, _1.try(:source).try(:revision)] })
          end

          def ote
            @ote ||= Dir.glob("**/*.rb", base: Source::OTE)
                        .then { |files| Digests.of(files.map { Digests.read("#{Source::OTE}/#{_1}") }.join) }
          end
        end
      end
    end
  end
end
