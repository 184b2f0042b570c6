# frozen_string_literal: true

module Ote
  class Extraction
    # The table and the warnings that close an extraction.
    class Report
      HEADINGS = %w[Handler Status Runs Views Seconds].freeze
      TEXT_COLUMNS = 2

      def initialize(results)
        @results = results
      end

      def to_s = ["", *table, "", *warnings, ""].join("\n")

      private

      def table
        rows = [self.class::HEADINGS, *@results.map { |result| cells(result) }]
        widths = rows.transpose.map { |column| column.map(&:length).max }
        rows.map { |row| align(row, widths) }
      end

      def cells(result) = [result.name, result.status, result.runs, result.views, result.seconds.round(1)].map(&:to_s)

      def align(row, widths)
        row.zip(widths).map.with_index { |(cell, width), i| i < TEXT_COLUMNS ? cell.ljust(width) : cell.rjust(width) }
           .join("  ")
      end

      def warnings
        @results.to_h { [_1.name, notes(_1)] }.compact_blank.flat_map do |name, notes|
          ["#{name}:", *notes.map { |note| "  - #{note.scrub.gsub("\n", "\n    ")}" }, ""]
        end
      end

      def notes(result)
        [*result.warnings,
         *("also tried with these undeclared inputs: #{result.inputs.join(", ")}" if result.inputs&.any?)]
      end
    end
  end
end
