# frozen_string_literal: true

module Ote
  module Dependencies
    # The files that Ruby code asks about without reading them, such as a switch for maintenance.
    module Presence
      # Prepended to the singleton classes of File, and of FileTest, which Pathname calls.
      module Tests
        def exist?(path) = super.tap { Presence.note(path) }
        def file?(path) = super.tap { Presence.note(path) }
      end

      class << self
        def install
          @paths = []
          [File, FileTest].each { _1.singleton_class.prepend(Tests) }
        end

        def note(path) = (@paths << File.expand_path(path) if Reads.noting? && !path.is_a?(IO))
        def take = @paths.slice!(0..).select { _1.start_with?(Source::ROOT) }
      end
    end
  end
end
