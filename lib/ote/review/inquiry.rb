# frozen_string_literal: true

require "json"

module Ote
  module Review
    # What the tasks that read the evidence have in common.
    class Inquiry
      def initialize(project)
        @project = project
        @settings = project.settings
      end

      private

      # Calls a function of Native::Review.
      def ask(name, *arguments)
        Native::Review.public_send(name, @project.schema, JSON.generate(request), *arguments)
      end

      def request
        merged = Extraction::Evidence.merged(@settings)
        policy = merged || (Output::BROAD if File.exist?(Output::BROAD))
        { evidence: Source.relative(Extraction::Evidence.dir(@settings)), accepted: Output::ACCEPTED,
          policy: policy && { path: Source.relative(policy) }, merged: !merged.nil?,
          handlers: @project.handlers.map(&:name), only: @settings.handler_filter }
      end

      def variable(name) = Console.utf8(ENV.fetch(name, "")).strip.presence
    end
  end
end
