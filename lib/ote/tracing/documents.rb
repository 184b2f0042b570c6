# frozen_string_literal: true

require "zlib"

module Ote
  module Tracing
    # Follows the hash or array in a JSON or serialised column. Each member that the application asks for is tried as
    # each kind of value, whatever the row holds.
    module Documents
      # By kind, how its JSON starts.
      KINDS = { nil => "null", false => "false", true => "true", String => '"', Array => "[", Hash => "{" }.freeze

      # For a hash.
      module Members
        def [](key) = Documents.member(self, key) { super }
        def key?(key) = Documents.own?(self) ? !self[key].nil? : super
        def dig(key, *rest) = self[key].then { rest.empty? ? _1 : _1&.dig(*rest) }
        def fetch(key, ...) = (self[key] if Documents.own?(self)).then { _1.nil? ? super(key, ...) : _1 }

        def []=(key, value)
          Tracing.run&.documents&.[](self)&.known&.store(key.to_s, value)
          super
        end
      end

      # For an array.
      module Elements
        %i[include? member?].each { |name| define_method(name) { |item| Documents.holds(self, item) { super(item) } } }
      end

      # A part of one cell. `format` is :json or :yaml if SQL can look into it, and `known` has its members so far.
      Part = Struct.new(:term, :format, :path, :known) do
        def json = (Tracer.apply(:member, [term, Terms.operand(path.join("."))]) if format == :json)

        def child(key) = Part.new(term, (format if format == :json && key.match?(/\A[a-z_]\w*\z/i)), [*path, key], {})

        def unknown(type, aspect)
          name = "a stored document\n#{aspect}\n#{".dig(#{path.map(&:inspect).join(", ")}) (#{aspect})".squish}"
          Tracer.unknown([name, Calls::OWN + 1 + Zlib.crc32(path.inspect)], type, [term], 0)
        end

        def starts(start)
          return unknown(:boolean, start) unless format == :json

          Tracer.apply(start.size == 1 ? :starts_with : :equal, [json, Terms.operand(start)])
        end

        def contains(item)
          dump = format == :json ? item.to_json : YAML.dump([item]).delete_prefix("---")
          return unknown(:boolean, dump) unless format && item.match?(/\A[\w -]+\z/)

          Tracer.apply(:contains, [json || term, Terms.operand(dump)])
        end
      end

      class << self
        def own?(value) = Tracing.run&.documents&.key?(value) || false

        # `value` is what the column's type has made of the text `stored`.
        def of(value, stored, term) = dress(value, Part.new(term, format(stored, term), [], {}))

        def member(hash, key, &)
          part = Tracing.run&.documents&.[](hash)
          part && !Opaque.term(key) && stored_key?(hash, key, part) ? read(part, key.to_s, Tracing.muted(&)) : yield
        end

        def holds(list, item, &)
          part = Tracing.run&.documents&.[](list)
          return yield unless part && (item in String | Symbol) && !Opaque.term(item)

          Tracer.force(part.contains(item), Tracing.muted(&), :outcome, nil)
        end

        private

        def read(part, key, real)
          child = part.child(key)
          kind = KINDS.find { |it, start| Tracer.force(child.starts(start), (real in ^it), :supposition, nil) }
          part.known.fetch(key) { part.known[key] = value(kind ? kind.first : Integer, real, child) }
        end

        def format(stored, term)
          return :yaml if stored.to_s.start_with?("---")

          # PostgreSQL has no operators for the JSON in a column of text.
          textual = ScratchDatabase.backend.dialect == "postgresql" && Tracer.type_of(term) == :text
          :json if !textual && stored.to_s.start_with?("{", "[")
        end

        # JSON has no symbols.
        def stored_key?(hash, key, part)
          return key.is_a?(String) unless key.is_a?(Symbol)

          part.format != :json || (hash in ActiveSupport::HashWithIndifferentAccess)
        end

        def value(kind, real, part)
          return kind unless kind in Class

          real = { String => Opaque::INVENTED, Array => [], Hash => {}, Integer => 1 }[kind] unless real in ^kind
          return dress((real in Hash) ? real.with_indifferent_access : real, part) if real in Array | Hash
          return Terms.wrap(real, part.unknown(:integer, :value)) if real in Integer

          Terms.wrap(real, part.format ? text(part) : part.unknown(:text, :value))
        end

        def text(part) = Tracer.apply(:member_text, [part.term, Terms.operand(part.path.join("."))])

        def dress(value, part)
          value = filled(value, part) if value in Array
          value = value.dup if value.frozen?
          Tracing.run.documents[value] ||= part
          Tracing.run.opaque[value] = part.unknown(:other, :whole)
          value.extend((value in Hash) ? Members : Elements)
        end

        # An empty list would never run the code for its elements.
        def filled(list, part)
          return list unless list.empty? && !Tracer.force(part.unknown(:boolean, :empty), true, :supposition, nil)

          [Terms.wrap(Opaque::INVENTED, part.unknown(:text, :element))]
        end
      end
    end
  end
end
