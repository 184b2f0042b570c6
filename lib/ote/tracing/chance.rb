# frozen_string_literal: true

require "securerandom"

module Ote
  module Tracing
    # Notices that the application draws at random. One run of each path then no longer shows all that it may read.
    module Chance
      # For Kernel.
      module Function
        private

        def rand(...) = super(...).tap { Chance.note }
      end

      # For Kernel's own method, and for each generator.
      module Generator
        def rand(...) = super(...).tap { Chance.note }
      end

      # For Random, its instances and SecureRandom.
      module Numbers
        def random_number(...) = super(...).tap { Chance.note }
      end

      # For SecureRandom. Every token comes from these bytes.
      module Tokens
        def gen_random(...) = super(...).tap { Tracer.note_draw if Tracing.run }
      end

      # For Array.
      module Draws
        def sample(...) = super(...).tap { Chance.note }
        def shuffle(...) = super(...).tap { Chance.note }
        def shuffle!(...) = super(...).tap { Chance.note }
      end

      class << self
        def install
          Kernel.prepend(Function)
          Kernel.singleton_class.prepend(Generator)
          [Random, Random.singleton_class, SecureRandom.singleton_class].each { _1.prepend(Generator, Numbers) }
          SecureRandom.singleton_class.prepend(Tokens)
          Array.prepend(Draws)
        end

        def note
          return unless Tracing.run

          Tracer.note_draw
          Tracer.note_chance if Tracer.called_directly?
        end
      end
    end
  end
end
