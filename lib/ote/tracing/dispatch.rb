# frozen_string_literal: true

module Ote
  module Tracing
    # Tries a text that names a method, a constant or a template with each name that it could have.
    module Dispatch
      GENERATED = /ote[a-z]\d+x/i

      # For a view's lookup of templates.
      module Templates
        %i[find find_template exists? template_exists?].each do |lookup|
          define_method(lookup) do |name, *rest|
            super(Dispatch.choose(name, [:template, rest.first]) { Dispatch.templates(self, rest.first) }, *rest)
          end
          ruby2_keywords lookup
        end
      end

      class << self
        def install = Hook.attach(ActionView::LookupContext, Templates)

        # The last of `values` is an operand of a call that takes a name.
        def operand(place, values)
          receiver, *arguments = place.form == "method" ? values.drop(1) : values
          return choose(values.last, :constant) { constant_names } if place.name.end_with?("constantize")

          arguments.size == 1 ? member(place, receiver, arguments.first) : values.last
        end

        # The block lists the names, which are kept under `key`.
        def choose(name, key, &)
          term = Tracing.run && (name in String | Symbol) && Opaque.term(name)
          return name if !term || Tracer.settled?([term])

          text = String.new(name.to_s)
          among(term, text, (@options ||= {})[[term, key]] ||= fitting(term, text, Tracing.muted(&)))
        end

        def templates(lookup, prefixes)
          files = lookup.view_paths.flat_map { Source.own?("#{_1}/") ? Dir.glob("**/*.*", base: _1.to_s) : [] }
          names = files.map { _1.sub(%r{(\A|/)_?([^/.]+)\.[^/]*\z}, '\1\2') }
          names + names.filter_map { File.basename(_1) if Array(prefixes).include?(File.dirname(_1)) }
        end

        private

        def member(place, receiver, name)
          return choose(name, [:constant, receiver]) { constant_names(receiver) } if place.name.start_with?("const_")

          choose(name, [place.number, receiver.class]) { methods_of(receiver, open: !bare?(name)) }
        end

        def among(term, text, options)
          return Terms.choose(term, text, options) || text if options.size <= Terms::MOST_OPTIONS

          text.tap { Tracer.give_up("a value chooses among #{options.size} names. List its values with config.values") }
        end

        def fitting(term, text, names)
          pattern = /\A#{Regexp.escape(text).gsub(GENERATED, ".*")}\z/ if text.match?(GENERATED)
          names = Tracing.muted { names.map(&:to_s).uniq.sort.grep(pattern || //) }
          names.reject { Tracer.settled?([Tracer.apply(:equal, [term, Terms.operand(_1)])]) }
        end

        def bare?(name) = Tracing.muted { name.to_s.sub(GENERATED, "").size < 2 }

        # With no constant text in it, a name is taken to be that of a column or of the application's own method.
        def methods_of(receiver, open:)
          all = receiver.methods + receiver.private_methods
          return all if open

          finder = Kernel.instance_method(:method).bind(receiver)
          defined = all.select { Source.own?(finder.call(_1).source_location&.first.to_s) }
          (receiver in ActiveRecord::Base) ? defined + receiver.attribute_names : defined
        end

        def constant_names(within = nil)
          return within.constants if within && within != Object

          names = ObjectSpace.each_object(Module).filter_map { Module.instance_method(:name).bind_call(_1) }
          names.grep(/\A[A-Z][\w:]*\z/).select { own_constant?(_1) }
        end

        def own_constant?(name)
          Source.own?(Object.const_source_location(name)&.first.to_s)
        rescue NameError, TypeError
          false
        end
      end
    end
  end
end
