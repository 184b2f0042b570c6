# frozen_string_literal: true

require "rspec/core"
require_relative "../ote"

module Ote
  # Adds `handler` to example groups.
  module HandlerSyntax
    # Outside Ote's tasks this defines nothing, so a plain `rspec` run leaves handlers out.
    def handler(name, *tags, **metadata, &body)
      return unless Project.in_task?

      Project::Discovery.add(name.to_s, body && example(name.to_s, *tags, metadata.merge(caller:), &body))
    end
  end
end

RSpec.configure { |config| config.extend Ote::HandlerSyntax }
