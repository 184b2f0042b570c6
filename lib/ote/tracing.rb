# frozen_string_literal: true

require "active_support/all"
require_relative "clock"
require_relative "hook"
require_relative "source"
require_relative "tracing/cell"
require_relative "tracing/chance"
require_relative "tracing/collections"
require_relative "tracing/numbers"
require_relative "tracing/parameters"
require_relative "tracing/passwords"
require_relative "tracing/rails/adapter"
require_relative "tracing/rails/attributes"
require_relative "tracing/rails/cookies"
require_relative "tracing/rails/request"
require_relative "tracing/rails/secure_tokens"
require_relative "tracing/rails/signed_messages"
require_relative "tracing/rails/types"
require_relative "tracing/rails/validations"
require_relative "tracing/sets"
require_relative "tracing/strings"
require_relative "tracing/symbolic_integer"
require_relative "tracing/symbolic_string"
require_relative "tracing/terms"
require_relative "tracing/times"

module Ote
  # Makes a handler's values symbolic. Nothing is patched before `install`, and the patches act only during a run.
  module Tracing
    DIRECTORIES = {
      root: Source::ROOT, foreign: Source::FOREIGN,
      transparent: ["#{__dir__}/tracing", "/set.rb", "/hash_with_indifferent_access.rb", "<internal:",
                    "/core_ext/object/inclusion.rb", "/core_ext/enumerable.rb"]
    }.freeze

    # What lasts for one run. `tags` has the terms of times and decimals, and `columns` the plucked arrays, by
    # identity. `cookies` has the symbolic values that each cookie was given, and `tokens` counts new secure tokens.
    Run = Struct.new(:parameters, :tags, :columns, :cookies, :tokens)

    class << self
      # Nil between runs, and while muted.
      attr_reader :run

      def install
        return if @installed

        @installed = true
        Native::Hooks.listen(self, SymbolicInteger, SymbolicString, ActiveRecord::Base)
        [SymbolicInteger, Strings, Times, Numbers, Collections, Sets, Chance, Passwords].each(&:install)
        [Adapter, Attributes, Types, Request, Cookies, SecureTokens, SignedMessages, Validations].each(&:install)
        Clock.follow { run&.parameters&.now }
      end

      def start(parameters)
        @run = Run.new(parameters, {}.compare_by_identity, {}.compare_by_identity, {}, 0)
      end

      def stop
        @run = nil
      end

      # Runs the block with every value concrete.
      def muted
        run = @run
        @run = nil
        yield
      ensure
        @run = run
      end

      # The calls that native hooks make.
      def observed(name, receiver, args, result)
        return result unless run
        return Numbers.operate(name, receiver, args.first, result) if receiver.is_a?(Integer)

        Strings.observed(name, receiver, args, result)
      end

      def key_to_store(hash, key) = hash.compare_by_identity? ? key : -key
      def look_up_joined(hash, key) = run && Collections.look_up_joined(hash, key)
      def key_for(hash, key) = run ? Collections.key_for(hash, key) : key
    end
  end
end
