# frozen_string_literal: true

module Ote
  class Project
    class Scaffold
      # The line of a handler that requests one route.
      class Request
        def initialize(route)
          @route = route
        end

        def to_s
          path = @route.path.inspect.gsub(/[:*](\w+)/) { "\#{#{parameter(Regexp.last_match(1))}}" }
          parameters = [*format, *(query if @route.verb == "GET")]
          ["#{@route.verb.downcase} #{path}", *("params: { #{parameters.join(", ")} }" if parameters.any?)].join(", ")
        end

        private

        def query
          (QueryParameters.new(@route).names.grep(/\A[a-z_]\w*\z/i) - in_paths).map do |name|
            type = name.match?(/(\A|_)id\z/) && integer?(name) ? "integer" : "string"
            "#{name}: ote.param(:#{name}, :#{type}, optional: true)"
          end
        end

        # Filters that several actions share read what any of their routes has.
        def in_paths = Routes.all.flat_map { _1.controller == @route.controller ? _1.path.scan(/(?<=[:*])\w+/) : [] }

        def parameter(name)
          pattern = @route.requirements[name.to_sym].try(:source).to_s
          options = pattern.delete_prefix("(").delete_suffix(")")[/\A[\w-]+(\|[\w-]+)+\z/]
          return "ote.param(:#{name}, one_of: %w[#{options.tr("|", " ")}])" if options

          "ote.param(:#{name}, :#{pattern.match?(/\A(\\d|\[0-9\])[+*]\z/) || integer?(name) ? "integer" : "string"})"
        end

        # An id with no model of its name is taken to be a number. A model with its own `to_param` has slugs.
        def integer?(name)
          model = model(name) or return name.match?(/(\A|_)id\z/)
          key = name.end_with?("id") ? model.primary_key : name
          own_param = name.end_with?("id") && model.instance_method(:to_param).owner != ActiveRecord::Integration
          !own_param && Schema::Catalog.column(model.table_name, key)&.type == :integer
        end

        def model(name)
          noun = name.end_with?("_id") ? name.delete_suffix("_id") : @route.controller.controller_name
          Schema::Catalog.models.find { |model| model.name.demodulize == noun.classify }
        end

        # Each template may read something of its own.
        def format
          formats = @route.templates.filter_map { |file| file.split(".")[1..-2].first&.[](/\w+/) }.uniq.sort
          return if formats.empty? || formats == ["html"] || @route.requirements.key?(:format)

          value = formats.one? ? formats.first.inspect : "ote.param(:format, one_of: %w[#{formats.join(" ")}])"
          "format: #{value}"
        end
      end
    end
  end
end
