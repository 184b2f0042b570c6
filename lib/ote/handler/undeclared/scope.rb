# frozen_string_literal: true

module Ote
  class Handler
    class Undeclared
      # What a handler has said about its request in one run, and so leaves Ote no room to send.
      class Scope
        # Those that the handler has named.
        attr_reader :left_out

        # No user can send the `impossible` ones.
        def initialize(impossible)
          @impossible = impossible
          @left_out = []
          @declared = {}
        end

        def declare(name, value) = @declared[name.to_s] = value

        def leave_out(names) = @left_out.concat(names.map(&:to_s))

        def declared?(name) = @declared.key?(name)

        # Whether the handler has chosen to make its request without it.
        def withheld?(name)
          (@impossible + left_out).any? { name.casecmp?(_1) || name.start_with?("#{_1}[") } ||
            @declared.fetch(Undeclared.last_key(name), true).nil?
        end
      end
    end
  end
end
