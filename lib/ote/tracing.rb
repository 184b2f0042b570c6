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

    # These tables last for one run, and know objects by identity. The extension reads the first three.
    #
    # - `tags`: the terms of times and decimals. `opaque`: those of other objects that have no symbolic class.
    # - `doubtful`: for a result that could have been nil, the condition that it is not.
    # - `texts`: the opaque texts, each with whether it cannot be blank.
    # - `lists`: the arrays that have a whole result. `documents`: the parts of serialised columns.
    TABLES = %i[tags opaque doubtful texts lists documents].to_h { [_1, {}.compare_by_identity] }.freeze

    # `cookies` has the symbolic values that each cookie was given, `tokens` counts new secure tokens, and `memos`
    # undo assignments. `cache_hit` says that a value of a cache has been made up.
    Run = Struct.new(:parameters, :cookies, :tokens, :memos, *TABLES.keys, :cache_hit)

    class << self
      # Nil between runs, and while muted.
      attr_reader :run
      # The one that a symbolic text was last matched with.
      attr_accessor :last_pattern

      def install
        return if @installed

        @installed = true
        preload(self)
        Native::Hooks.listen(self, SymbolicInteger, SymbolicString, ActiveRecord::Base)
        Native::Branches.listen(Calls, *TABLES.values.first(3))
        [SymbolicInteger, Strings, Times, Numbers, Collections, Sets, Chance, Passwords, Dispatch, WholeResults,
         Adapter, Attributes, Columns, Types, Request, Cookies, SecureTokens, SignedMessages, SecureComparisons,
         Validations, Stages].each(&:install)
        Clock.follow { run&.parameters&.now }
      end

      def start(parameters)
        Native::Branches.activate(true)
        @last_pattern = nil
        @started = true
        @run = Run.new(parameters, {}, 0, [], *TABLES.values.map(&:clear))
      end

      # Whether a run is under way, muted or not.
      def started? = @started == true

      def stop
        Native::Branches.activate(false)
      ensure
        memos = @run&.memos
        @run = @started = nil
        memos&.reverse_each(&:call)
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
