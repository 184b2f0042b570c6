# frozen_string_literal: true

module Ote
  class Handler
    class Undeclared
      # What one handler's runs have found that the application reads from a request, and in which shapes.
      class Findings
        QUESTION = /\A(?<name>.+) as (?<shapes>(?:text|list|hash|file)(?: or \w+)*) \(one of\)\z/
        KINDS = { text: "String", list: "Array", hash: "ActionController::Parameters",
                  file: "ActionDispatch::Http::UploadedFile" }.freeze
        TYPE_TESTS = %w[is_a? kind_of? instance_of? ===].freeze

        # The name of the parameter that chooses a shape.
        def self.question(name, shapes) = "#{name} as #{shapes.join(" or ")}"

        # How often a shape has changed. A run during which one does is made again.
        attr_reader :lessons

        def initialize
          @shapes = {}
          @lessons = 0
        end

        def names = @shapes.keys.grep_v(/\[\]\z/).sort

        def note(name) = @shapes[name] ||= [:text]

        def shapes(name, wanted = nil)
          @shapes[name] ||= Upload.for?(name) && wanted != :list ? [:file] : Array(wanted || first_guess(name))
        end

        # A plain run cannot see how a value is used, but the names of an extraction's parameters say.
        def recall(parameters)
          parameters.filter_map { QUESTION.match(_1) }.sort_by { _1[:shapes].size }.each do |question|
            @shapes[question[:name]] = question[:shapes].split(" or ").map(&:to_sym)
          end
        end

        def learn(name, method, arguments)
          shape = TYPE_TESTS.include?(method) ? tested(arguments.first) : needed(method, arguments.first)
          return if shape.nil? || @shapes[name].include?(shape)

          @shapes[name] = TYPE_TESTS.include?(method) || @shapes[name].many? ? [*@shapes[name], shape] : [shape]
          @lessons += 1
        end

        private

        # A plain run cannot learn that a form is a hash, so it tries both.
        def first_guess(name)
          Undeclared.current.inputs.source.is_a?(Parameters) && Forms.model(name) ? %i[text hash] : :text
        end

        def tested(kind) = kind == Hash ? :hash : KINDS.except(:text).key(kind.try(:name))

        def needed(method, argument)
          return (:hash if argument in Symbol | String) if method == "[]"
          return :hash if %w[dig fetch].include?(method) && !(argument in Integer)

          KINDS.keys.find { KINDS[_1].constantize.method_defined?(method) }.presence_in(%i[list hash file])
        end
      end
    end
  end
end
