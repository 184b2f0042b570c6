# frozen_string_literal: true

desc "Run every test and check"
task default: %w[lint test]
