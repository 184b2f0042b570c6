# frozen_string_literal: true

require "pathname"

module Ote
  class Project
    class Settings
      # Each method gives a setting's value in its proper form, or says what is wrong with it.
      module Checked
        # The extension counts in 64 bits, and memory in bytes. The solver encodes each row that a table may have.
        LARGEST = Hash.new((2**63) - 1).merge(enforce_megabytes: 2**40, max_rows: 1_000).freeze

        class << self
          def count(name, value, least)
            unless value.is_a?(Integer) && value >= least
              Source.mistake!("#{name} must be a whole number from #{least} up, not #{value.inspect}.")
            end
            value > LARGEST[name] ? Source.mistake!("#{name} must be at most #{LARGEST[name]}, not #{value}.") : value
          end

          def duration(name, value)
            seconds = value.to_f if value.is_a?(Numeric)
            return seconds if seconds&.positive? && seconds&.finite?

            Source.mistake!("#{name} must be a positive number of seconds, not #{value.inspect}.")
          end

          def folder(name, path)
            Source.mistake!("#{name} must be a path, not #{path.inspect}.") unless path in String | Pathname
            File.expand_path(path, Source::ROOT)
          end

          def choice(name, value, choices)
            choices.find { |choice| choice.name == value.to_s } ||
              Source.mistake!("#{name} must be one of #{choices.join(", ")}, not #{value.inspect}.")
          end
        end
      end
    end
  end
end
