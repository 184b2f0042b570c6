# frozen_string_literal: true

module Ote
  module Dependencies
    # The variables of the environment that are read by name.
    module Variables
      # They say what to do with the results, or reach them through the settings.
      OPTIONS = %w[FORCE FORMAT HANDLER JOBS OUTPUT OTE_POOL SHARD SHARD_DIR TERM TRACER].freeze

      # Prepended to ENV.
      module Lookup
        %i[[] fetch key? include? has_key? member?].each do |name|
          define_method(name) { |key, *rest, &block| super(key, *rest, &block).tap { Variables.note(key) } }
        end

        %i[values_at slice].each do |name|
          define_method(name) { |*keys| super(*keys).tap { keys.each { Variables.note(_1) } } }
        end
      end

      class << self
        # As they were before the boot.
        attr_reader :given

        def install
          @given = ENV.to_h
          @names = {}
          ENV.singleton_class.prepend(Lookup)
        end

        def note(name) = @names[String.new(name)] = true
        def take = (@names.keys.sort - OPTIONS).tap { @names.clear }
      end
    end
  end
end
