# frozen_string_literal: true

desc "Run every test and check"
multitask default: %w[lint test]
