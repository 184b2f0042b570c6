# frozen_string_literal: true

load File.expand_path("../lib/ote/patched_ruby/task.rake", __dir__)
