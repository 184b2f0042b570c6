# frozen_string_literal: true

module Ote
  class Handler
    class Undeclared
      # Asks for each format that the application has an answer for, unless the handler asks for one other than HTML.
      module Formats
        # Those that code compares a request's format with.
        USUAL = %i[json xml csv].freeze

        # For what `respond_to` collects.
        module Offered
          def negotiate_format(request)
            Formats.choose(request, @responses.keys.compact.filter_map(&:symbol))
            super
          end
        end

        # For a request.
        module Asked
          def format(*) = (Formats.choose(self, USUAL) if Undeclared.current && Source.asking?).then { super }
        end

        # For controllers with templates.
        module Templates
          # Another action's template may have only formats that this one's lacks.
          def render(*arguments, **options)
            name = arguments.first || options[:action] || options[:template]
            Formats.choose(request, Formats.of(self, name.to_s)) if Undeclared.current && (name in String | Symbol)
            super
          end

          private

          def process_action(*) = (Formats.choose(request, Formats.of(self)) if Undeclared.current).then { super }
        end

        class << self
          def install
            Hook.attach(ActionController::MimeResponds::Collector, Offered)
            Hook.attach(ActionDispatch::Request, Asked)
            Hook.attach(ActionController::Base, Templates)
          end

          def choose(request, formats)
            # Looking the key up would pass for the application's asking for it.
            return if !Undeclared.current || request.parameters.assoc("format")&.last || !request.formats.first&.html?

            Undeclared.current.choice("format", formats - [:html])&.then { switch(request, _1) }
          end

          # Those for which there is a template of this name.
          def of(controller, name = controller.action_name)
            (@templates ||= {})[[controller.class, String.new(name)]] ||=
              Mime::SET.symbols.select { template?(controller.lookup_context, String.new(name), _1) }
          end

          private

          def template?(lookup, action, format)
            prefixes = action.include?("/") ? [] : lookup.prefixes
            lookup.find_all(action, prefixes, false, [], formats: [format]).any? { _1.format == format }
          end

          def switch(request, format)
            request.format = format
            request.controller_instance.params[:format] = format.name
            request.controller_instance.try(:formats=, [format])
          end
        end
      end
    end
  end
end
