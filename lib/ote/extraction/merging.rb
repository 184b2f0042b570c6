# frozen_string_literal: true

module Ote
  class Extraction
    # An extraction whose handlers the shards have explored.
    class Merging < Extraction
      private

      def check_options
        option = ("SHARD" if @shard) || ("HANDLER" if @settings.handler_filter)
        raise SetupError, "merging takes every shard and every handler. Unset #{option}." if option
      end

      def shards = @shards ||= Shards.new(@project)
      def tracer = shards.tracer
      def gather = shards.results(handlers) { Evidence.prepare(handlers, @settings) }
    end
  end
end
