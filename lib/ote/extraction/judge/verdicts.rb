# frozen_string_literal: true

require "digest"
require "json"

module Ote
  class Extraction
    class Judge
      # The agent's verdicts, as db/policy.verdicts.json keeps them for people to review, edit and commit.
      class Verdicts
        PATH = Output::VERDICTS
        FORMAT = 1
        WORDS = %w[relevant irrelevant unsure].freeze

        class << self
          def load
            return new([]) unless File.exist?(PATH)

            case read
            in { format: FORMAT, verdicts: Array => entries } then new(check_all(entries))
            in { format: Integer => other } if other > FORMAT then mistake("it has format #{other}. Upgrade Ote")
            else mistake(%(it must have "format": #{FORMAT} and a list of "verdicts"))
            end
          rescue JSON::ParserError, EncodingError, SystemCallError => e
            mistake("#{e.message.scrub.squish.truncate(120)}. Mend it, or restore it from version control")
          end

          private

          def read = JSON.parse(File.read(PATH, mode: "rb:bom|utf-8").encode(Encoding::UTF_8), symbolize_names: true)
          def check_all(entries) = entries.map.with_index(1) { |entry, number| check(entry, number) }

          def check(entry, number)
            unless entry in { condition: String, stack: [String, *], code: String, verdict: String }
              mistake("verdict #{number} needs a condition, a stack, a code and a verdict")
            end
            word = entry[:verdict].strip.downcase
            return entry.merge(verdict: word) if word.in?(WORDS)

            mistake("verdict #{number} is #{entry[:verdict].inspect}, not one of #{WORDS.join(", ")}")
          end

          def mistake(problem) = raise(SetupError, "#{PATH} cannot be read: #{problem}.")
        end

        def initialize(entries)
          @entries = entries.index_by { |entry| entry.values_at(:condition, :stack) }
          @texts = Hash.new { |known, file| known[file] = text(file) }
        end

        def any? = @entries.any?
        def none? = @entries.empty?

        # "relevant" or "irrelevant". Nil if there is no verdict, or it has lapsed.
        def find(question) = find_key(question.key)

        def find_key(key)
          entry = @entries[key]
          return if !entry || lapsed?(entry)

          entry[:verdict] == "irrelevant" && !entry[:overruled] ? "irrelevant" : "relevant"
        end

        # It replaces what has lapsed for the same condition in the same files.
        def add(question, verdict, reason)
          condition, stack = question.key
          @entries.delete_if { |key, old| key.first == condition && files(key.last) == files(stack) && lapsed?(old) }
          @entries[question.key] = { condition:, verdict:, reason:, stack:, code: code(stack) }
        end

        def overrule(question, why) = find(question) == "irrelevant" && @entries[question.key].update(overruled: why)

        def save
          verdicts = @entries.sort_by { |(condition, stack), _| [stack, condition] }.map(&:last)
          text = "#{JSON.pretty_generate({ format: FORMAT, verdicts: })}\n"
          Output.new(File.dirname(PATH)).write_files(File.basename(PATH) => text)
        end

        def for_report
          @entries.values.map do |entry|
            entry.merge(reason: entry[:reason].to_s, overruled: entry[:overruled].presence&.to_s,
                        lapsed: lapsed?(entry))
          end
        end

        def lapse_notice
          count = @entries.each_value.count { |entry| lapsed?(entry) }
          "The code has changed under #{count} of the verdicts in #{PATH}, so they are not used." if count.positive?
        end

        private

        def text(file) = Dependencies.aside { File.file?(file) ? File.binread(file).delete("\r") : "" }
        def lapsed?(entry) = entry[:code] != code(entry[:stack])
        def files(stack) = stack.map { |place| place.to_s.sub(/:\d+\z/, "") }.uniq

        # A digest of every file on the stack, whatever its line ends.
        def code(stack) = Digest::SHA256.hexdigest(@texts.values_at(*files(stack)).join("\0"))[0, 16]
      end
    end
  end
end
