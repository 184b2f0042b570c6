# frozen_string_literal: true

module Ote
  module Tracing
    # Undoes each assignment that keeps something of a run's input, once the run is over. What a class remembers would
    # otherwise hide its query from every later run.
    module Memos
      class << self
        # Comes before the assignment. `values` are its `self` and its operands.
        def note(name, values)
          undo = Tracing.muted { undoing(name, *values[..-2]) }
          Tracing.run.memos << undo if undo
        end

        private

        def undoing(name, owner, holder = owner, key = nil, *)
          case name
          when "[]" then entry(holder, key)
          when /\A@@/ then class_variable((owner in Module) ? owner : owner.class, name)
          when /\A@/ then instance_variable(owner, name)
          when /\A\$\w{2}/ then global(name)
          else attribute(holder, name)
          end
        end

        def entry(holder, key)
          return unless holder in Hash | Thread

          old = holder.key?(key) ? [holder[key]] : []
          lambda {
            unless holder.frozen?
              old.empty? && (holder in Hash) ? holder.delete(key) : holder[key] = old.first
            end
          }
        end

        def class_variable(owner, name)
          old = owner.class_variable_get(name) if owner.class_variable_defined?(name)
          -> { owner.class_variable_set(name, old) } # rubocop:disable Style/ClassVars
        end

        def instance_variable(owner, name)
          return if !(owner in Kernel) || (owner in ActiveRecord::Base | AbstractController::Base | ActionView::Base)

          known = owner.instance_variable_defined?(name)
          old = owner.instance_variable_get(name)
          lambda do
            next if owner.frozen? || !owner.instance_variable_defined?(name)

            known ? owner.instance_variable_set(name, old) : owner.remove_instance_variable(name)
          end
        end

        # Ruby has no other way to a global by its name.
        def global(name) = TOPLEVEL_BINDING.eval(format("%<name>s.then { |old| -> { %<name>s = old } }", name:))

        def attribute(holder, name) = (-> { holder.__send__("#{name}=", nil) } if holder in Module)
      end
    end
  end
end
