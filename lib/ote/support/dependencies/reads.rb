# frozen_string_literal: true

module Ote
  module Dependencies
    # The files that Ruby code opens for reading.
    module Reads
      # Prepended to IO's singleton class.
      module Whole
        %i[read binread readlines foreach].each do |name|
          define_method(name) do |path, *rest, &block|
            Reads.note(path)
            super(path, *rest, &block)
          end
          ruby2_keywords name
        end
      end

      # Prepended to File.
      module Opened
        ruby2_keywords def initialize(path, *rest)
          Reads.note(path) unless Reads.writes?(rest.first)
          super
        end
      end

      # Included in Object, since Kernel#open goes by neither of those.
      module Open
        private

        ruby2_keywords def open(path, *rest)
          Reads.note(path) unless Reads.writes?(rest.first)
          super
        end
      end

      class << self
        def install
          @paths = []
          IO.singleton_class.prepend(Whole)
          File.prepend(Opened)
          Object.include(Open)
        end

        # An array, since the tracer takes note of what goes into a set.
        def note(path)
          @paths&.push(File.expand_path(path)) if path.is_a?(String) || path.respond_to?(:to_path)
        rescue ArgumentError, TypeError
          nil
        end

        def writes?(mode)
          mode = mode[:mode] if mode.is_a?(Hash)
          mode.is_a?(Integer) ? mode.anybits?(File::WRONLY | File::TRUNC | File::EXCL) : /\A(w|a[^+]*\z)/.match?(mode)
        end

        def noting? = !@paths.nil?
        def take = @paths.slice!(0..)

        def aside
          paths = @paths
          @paths = nil
          yield
        ensure
          @paths = paths
        end
      end
    end
  end
end
