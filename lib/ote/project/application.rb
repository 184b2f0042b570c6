# frozen_string_literal: true

require "logger"
require "active_support/lazy_load_hooks"

module Ote
  class Project
    # Boots the application the way `rspec` would, but on the scratch database.
    module Application
      class << self
        def boot
          [ScratchDatabase, Overrides, Schema::Constraints::Declarations].each(&:install)
          Source.blame("the application does not boot") do
            load_spec_helpers
            require File.join(Source::ROOT, "config/environment") unless booted?
            Rails.application.eager_load!
          end
          Rails.env.test? or raise SetupError, "the application booted in the #{Rails.env} environment, not in test."

          Overrides.finish
          ScratchDatabase.build
        end

        private

        def booted? = defined?(Rails) && Rails.try(:application)&.initialized?

        # They come before the application, since they may set variables that it reads.
        def load_spec_helpers
          require "rspec/core"
          options = ::RSpec::Core::ConfigurationOptions.new([]).options
          $LOAD_PATH.unshift(*["spec", "lib", *options[:libs]].map { |path| File.expand_path(path, Source::ROOT) })
          options.fetch(:requires, []).each { |path| require path }
          require "rails_helper" if File.exist?(File.join(Source::ROOT, "spec/rails_helper.rb"))
        end
      end
    end
  end
end
