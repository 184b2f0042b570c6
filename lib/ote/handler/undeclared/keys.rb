# frozen_string_literal: true

module Ote
  class Handler
    class Undeclared
      # Gives a request's parameters each key that the application asks for.
      module Keys
        # For controllers.
        module Root
          def params = super.tap { Undeclared.current&.receive(request, _1) }
        end

        # For a request.
        module Raw
          %i[params parameters query_parameters request_parameters].each do |name|
            define_method(name) do
              all = super()
              Undeclared.current && Source.asking? ? Undeclared.current.receive(self, all.extend(Reading)) : all
            end
          end
        end

        # For parameters, and the hashes behind them.
        module Reading
          %i[[] fetch key? has_key? include?].each do |name|
            define_method(name) do |key, *rest, &block|
              shape = { Hash => :hash, Array => :list }[rest.first.class]
              Keys.supply(self, key) { Keys.key(self, key, shape || _1) }
              Keys.child(self, key, super(key, *rest, &block))
            end
          end

          def dig(*keys) = Keys.supply(self) { Keys.path(self, keys) }.then { super }
        end

        # For parameters.
        module Filtering
          %i[require required slice values_at extract!].each do |name|
            define_method(name) do |*keys|
              Keys.supply(self, keys.first) { |shape| keys.flatten.each { Keys.key(self, _1, shape) } }
              super(*keys)
            end
          end

          %i[permit expect expect!].each do |name|
            define_method(name) { |*filters| Keys.supply(self) { Keys.filter(self, filters) }.then { super(*filters) } }
          end

          %i[permit! to_unsafe_h to_unsafe_hash each each_pair keys].each do |name|
            define_method(name) { |&block| Keys.supply(self) { Keys.all(self, name) }.then { super(&block) } }
          end
        end

        # For parameters. A copy has each key that its original would have had.
        module Copying
          %i[dup deep_dup merge reverse_merge with_defaults transform_keys deep_transform_keys transform_values
             compact compact_blank select reject except].each do |name|
            define_method(name) do |*arguments, &block|
              copy = super(*arguments, &block)
              copy.tap { Undeclared.current&.inherit(copy, self, name == :except ? arguments.map(&:to_s) : []) }
            end
          end
        end

        # For a hash that Ote has put in. A real one has some key.
        module Sent
          def empty? = false
        end

        class << self
          def install
            Filtering.remove_method(:expect, :expect!) unless ActionController::Parameters.method_defined?(:expect)
            [Reading, Filtering, Copying].each { Hook.attach(ActionController::Parameters, _1) }
            Hook.attach(ActionController::StrongParameters, Root)
            Hook.attach(ActionDispatch::Request, Raw)
          end

          # Runs the block if the request's own parameters are asked by the application, or by a gem for a model's form.
          def supply(params, key = nil)
            name = !@supplying && Undeclared.current&.name_of(params) or return
            shape = shape_for(Source.asker, name, key) or return

            begin
              @supplying = true
              yield(shape.presence_in([:hash]))
            ensure
              @supplying = false
            end
          end

          def child(params, key, value)
            name = full_name(params, key) if value.is_a?(ActionController::Parameters)
            name ? Undeclared.current.register(value, name) : value
          end

          def key(params, key, shape = nil)
            return if !(key in String | Symbol) || Undeclared.current.excluded?(params, key)
            return format(params) if key.to_s == "format" && Undeclared.current.name_of(params).empty?
            return params[key] if params.key?(key)

            value = Undeclared.current.value(full_name(params, key), shape)
            params[key] = value unless value.nil?
          end

          def path(params, (first, *rest))
            inner = key(params, first, (:hash if rest.any?))
            path(inner, rest) if rest.any? && inner.is_a?(ActionController::Parameters)
          end

          def filter(params, filters)
            filters.flatten.each do |filter|
              if filter.is_a?(Hash)
                filter.each do |name, inner|
                  nested(params, name, inner)
                end
              else
                key(params, filter, :text)
              end
            end
          end

          def all(params, method)
            name = Undeclared.current.name_of(params)
            keys = name.empty? ? Forms.bare(Undeclared.current.request, method) : Forms.keys(name)
            return filter(params, keys) if keys

            Undeclared.current.inputs.source.lack("the keys of #{name}") if params.is_a?(Sent)
          end

          private

          # Nil if the asker is to get nothing. `name` is that of the hash which it asks.
          def shape_for(asker, name, key)
            return if asker == :rails

            asker == :gem && name.empty? ? (:hash if (key in String | Symbol) && Forms.model(key)) : :any
          end

          def full_name(params, key)
            parent = Undeclared.current&.name_of(params) or return
            parent.empty? ? String.new(key.to_s) : "#{parent}[#{key}]"
          end

          def format(params) = Formats.choose(Undeclared.current.request, Formats::USUAL).then { params[:format] }

          def nested(params, name, inner)
            value = key(params, name, inner == [] || (inner in [Array]) ? :list : :hash)
            members = Array.wrap(value).grep(ActionController::Parameters)
            members.each { inner == {} ? all(_1, :each) : filter(_1, [inner]) }
          end
        end
      end
    end
  end
end
