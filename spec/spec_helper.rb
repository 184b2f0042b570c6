# frozen_string_literal: true

Dir[File.join(__dir__, "support/*.rb")].each { |file| require file }

RSpec.configure do |config|
  config.disable_monkey_patching!
  config.fail_if_no_examples = true
  config.order = :random
  config.after(:suite) { TestApp.remove_all.then { Servers.stop_all } }
end
