# frozen_string_literal: true

require "active_support/all"

module Ote
  # Makes a handler's values symbolic. Nothing is patched before `install`, and the patches act only during a run.
  module Tracing
    Tracer = Native::Tracer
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
        preload(self)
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

      private

      # A file that loaded during a run would pass through the hooks that need it.
      def preload(namespace)
        namespace.constants(false).map { namespace.const_get(_1) }.grep(Module)
                 .each { preload(_1) if _1.name.start_with?("#{namespace}::") }
      end
    end
  end
end
