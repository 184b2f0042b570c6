# frozen_string_literal: true

module Ote
  module Review
    class Broadening
      # Says what the broad views retired, what came back, and which further views would retire the most.
      class Summary
        def initialize(outcome)
          @outcome = outcome
          @kept, @broad, @retired = outcome.values_at(:kept, :broad, :retired)
        end

        def to_s
          paragraphs = [*retirements, restored, warnings, *suggestions, [conclusion]].reject(&:empty?)
          paragraphs.map { |lines| lines.map { |line| Formats::Text.printable(line) }.join("\n") }.join("\n\n")
        end

        private

        def conclusion
          broad = @broad.uniq { |view| view[:id] }.size
          wrote = "Wrote #{views(@kept.size + broad)} to #{Output::POLICY}"
          return "#{wrote}." if broad.zero?

          "#{wrote}, #{broad} of them broad#{", and #{@retired.size} retired to #{Output::RETIRED}" if @retired.any?}."
        end

        def retirements
          @retired.group_by { |view| view[:table] }.map do |table, retired|
            total = retired.size + @kept.count { |view| view[:table] == table }
            ["Retired #{retired.size} of #{views(total)} of #{table}:",
             *retired.map { |view| "  #{view[:id]}, by #{cause(view[:by])}: #{view[:sentence]}" }]
          end
        end

        def cause(lines) = lines.empty? ? "other views" : "#{Output::BROAD}:#{lines.join(",")}"

        def restored
          back = @kept.select { |view| @outcome[:retired_before].include?(view[:id]) }
          back.empty? ? [] : ["Brought back #{views(back.size)}:", *back.map { "  #{_1[:id]}: #{_1[:sentence]}" }]
        end

        def warnings
          idle = @broad.map { |view| view[:line] } - @retired.flat_map { |view| view[:by] }
          unknown = @outcome[:new_parameters] - ["Now"]
          [*idle.map { |line| "#{Output::BROAD}:#{line} retires no view." },
           *unknown.map { |name| "#{Output::BROAD} uses :#{name}; no extracted view does." }]
        end

        def suggestions
          @outcome[:suggestions].map do |view|
            ["-- Candidate for #{Output::BROAD}, which retires at least #{views(view[:retires].size)}.",
             "-- It is #{view[:from]} without: #{view[:without]}", "-- #{view[:sentence]}",
             *"#{view[:sql]};".lines(chomp: true)]
          end
        end

        def views(count) = "#{count} #{"view".pluralize(count)}"
      end
    end
  end
end
