# frozen_string_literal: true

load File.expand_path("../lib/ote/tasks/ruby.rake", __dir__)
