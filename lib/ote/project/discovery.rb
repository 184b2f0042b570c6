# frozen_string_literal: true

module Ote
  class Project
    # Finds the handlers. Only spec files that may hold one are loaded, since a large suite is slow to load.
    module Discovery
      MENTION = %r{ote/rspec|(^|[{};|]|\bdo)\s*handler[ (]\s*["':\w]}

      @found = {}

      class << self
        def add(name, example)
          Source.mistake!("a handler needs a name and a block.") if name.strip.empty? || example.nil?
          if (earlier = @found.dig(name, 1))
            Source.mistake!("the handler #{name.inspect} is already defined at #{earlier}. Rename one of them.")
          end
          @found[name] = [example, Source.locate || example.location]
        end

        # Of all the handlers, excluded or not. There may be none.
        def names = load_specs.then { @found.keys }

        def handlers(settings)
          load_specs
          all = @found.sort.map { |name, (example, location)| Handler.new(name, example, location, settings) }
          return select(all, settings) if all.any?

          raise SetupError, "no handlers were found under spec/. In a request or controller spec, such as " \
                            'spec/ote/pages_spec.rb, write `handler "pages#show" do ... end`.'
        end

        private

        def load_rspec
          require "ote/rspec"
          # A project that tests with Minitest has no helper to do this.
          require "rspec/rails"
          RSpec.configuration.include(Devise::Test::IntegrationHelpers, type: :request) if devise_lacks_helpers?
        end

        def load_specs
          load_rspec
          Dir[File.join("spec", "{**/*_spec.rb,ote/**/*.rb}"), base: Source::ROOT].uniq.sort.each do |path|
            file = File.join(Source::ROOT, path)
            next unless path.match?(%r{\Aspec/ote/.*_spec\.rb\z}) || mentions?(file)

            Source.blame("#{path} does not load") { require file }
          end
        end

        def mentions?(file) = Dependencies.aside { File.read(file) }.scrub.match?(MENTION)

        def devise_lacks_helpers?
          defined?(Devise::Test::IntegrationHelpers) &&
            !RSpec.describe("Ote", type: :request).method_defined?(:sign_in)
        end

        # HANDLER may name one that is excluded, so that it can be worked on.
        def select(all, settings)
          included = settings.exclusions.from(all)
          name = settings.handler_filter or return included

          all.select { |handler| handler.name == name }.presence ||
            raise(SetupError, "HANDLER: no handler is called #{name.inspect}.#{Spelling.hint(name, all.map(&:name))}")
        end
      end
    end
  end
end
