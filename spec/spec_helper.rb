# frozen_string_literal: true

require_relative "../lib/ote"
Dir[File.join(__dir__, "support/*.rb")].each { |file| require file }

RSpec.configure do |config|
  config.disable_monkey_patching!
  config.fail_if_no_examples = true
  # They need two large downloads. See `rake test:agents`.
  config.filter_run_excluding :agents
  config.order = :random
  [PageExamples, Operations].each { config.extend(_1) }
  if ENV["CLAIMS"]
    config.register_ordering(:global) { Turns.order(_1) }
    RSpec::Core::ExampleGroup.singleton_class.prepend(Turns)
  end
  config.after(:suite) { TestApp.remove_all.then { Servers.stop_all } }
end
