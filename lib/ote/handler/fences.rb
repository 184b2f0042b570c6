# frozen_string_literal: true

module Ote
  class Handler
    # Generated inputs drive real application code. While a handler runs, its fences keep that code from reaching
    # beyond the process, and note what they stopped.
    class Fences
      extend PerRun

      KINDS = { mail: Mail, broadcasts: Broadcasts, jobs: Jobs, network: Network, processes: Processes }.freeze

      def self.install = KINDS.each_value(&:install)

      # Whether the caller must hold back. The block describes the attempt.
      def self.stop?(kind, &) = current&.stop?(kind, &) || false

      # Its writes are not followed, so the policy names it.
      def self.stop_job?(name)
        current&.source&.enqueue(name.to_s)
        stop?(:jobs) { "the job #{name}" }
      end

      # That of the run's parameters.
      attr_reader :source

      def initialize(allowed)
        @allowed = allowed
        @notices = {}
      end

      def notices = @notices.values

      def enclose(source, &)
        @source = source
        Fences.during(self, &)
      end

      def stop?(kind)
        return false if @allowed.include?(kind)

        @notices[kind] ||= [Source.locate, "stopped #{yield}. To let it through, add `config.allow :#{kind}` to " \
                                           "config/ote.rb."].compact.join(": ")
        true
      end
    end
  end
end
