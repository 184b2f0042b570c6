# frozen_string_literal: true

require "json"

module Ote
  class Extraction
    # How long each handler took in the last whole extraction. A shard never writes them, so all shards see the same.
    class Timings
      FILE = "timings.json"
      FORMAT = 1
      LEAST = 0.01

      def initialize(dir)
        @dir = dir
        @seconds = read
      end

      # A new handler counts as an average one.
      def of(handler) = [@seconds.fetch(handler.name) { mean }, LEAST].max

      def longest_first(handlers) = handlers.sort_by { |handler| [-of(handler), handler.name] }

      def save(results)
        seconds = results.to_h { |result| [result.name, result.seconds] }
        Output.new(@dir).write_files(FILE => "#{JSON.pretty_generate({ format: FORMAT, seconds: })}\n")
      end

      private

      def mean = @mean ||= @seconds.values.sum.fdiv([@seconds.size, 1].max)

      # Without them, work is only less evenly spread.
      def read
        stored = JSON.parse(Dependencies.aside { File.read(File.join(@dir, FILE), encoding: "bom|utf-8") })
        stored["format"] == FORMAT ? stored["seconds"].select { |_, seconds| seconds.is_a?(Numeric) }.to_h : {}
      rescue JSON::ParserError, SystemCallError, TypeError, NoMethodError, EncodingError, ArgumentError
        {}
      end
    end
  end
end
