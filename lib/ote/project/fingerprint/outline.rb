# frozen_string_literal: true

module Ote
  class Project
    class Fingerprint
      # A Ruby file without the parts that matter only to a handler that uses the file: the bodies of the methods that
      # did not run at boot, and a controller's own actions and callbacks.
      class Outline
        NODE = RubyVM::AbstractSyntaxTree::Node
        # They change nothing but the class that calls them.
        MACROS = %i[before_action after_action around_action prepend_before_action skip_before_action skip_after_action
                    layout helper_method rescue_from private protected public].freeze
        LITERALS = %i[LIST HASH LIT SYM STR INTEGER TRUE FALSE NIL CONST COLON2].freeze

        # `loaded` is a Dependencies::RubyFiles::Loaded.
        def initialize(source, loaded)
          @source = source.b
          @loaded = loaded
          @starts = @source.each_line.with_object([0]) { |line, starts| starts << (starts.last + line.size) }
        end

        def to_s = without(tree ? cuts(tree) : [])

        # The first and the last line of each method, but for those inside another.
        def layout = definitions.map { [_1.first_lineno, _1.last_lineno] }

        # For a handler that has used the file: all but the bodies of the methods that are not at these positions.
        def with_methods(positions)
          without(definitions.reject.with_index { |_, at| positions.include?(at) }.map { [span(_1), signature(_1)] })
        end

        private

        def without(cuts)
          cuts.sort_by { |at, _| -at.begin }.each_with_object(@source.dup) { |(at, by), text| text[at] = by }
        end

        def definitions = @definitions ||= tree ? methods_in(tree).uniq { span(_1) }.sort_by { span(_1).begin } : []
        def methods_in(node) = method?(node) ? [node] : node.children.grep(NODE).flat_map { methods_in(_1) }
        def method?(node) = (node.type in :DEFN | :DEFS)

        # Nil if nothing can be cut from the source.
        def tree
          return @tree if defined?(@tree)

          @tree = (parse if @source.match?(/\b(def|class)\b/n) && !@source.start_with?("\xEF\xBB\xBF".b))
        end

        def parse
          verbose = $VERBOSE
          $VERBOSE = nil
          RubyVM::AbstractSyntaxTree.parse(@source.dup.force_encoding(Encoding::UTF_8))
        rescue SyntaxError, ArgumentError, EncodingError
          nil
        ensure
          $VERBOSE = verbose
        end

        # Ranges of the source, each with what stands for it.
        def cuts(node)
          return ran?(node) ? [] : [[span(node), signature(node)]] if method?(node)
          return controller_cuts(node) if controller?(node)

          node.children.grep(NODE).flat_map { cuts(_1) }.uniq
        end

        def controller_cuts(node)
          [node.children[1], *statements(node)].each_cons(2).flat_map do |before, statement|
            inert?(statement) ? [[with_lead(statement, before), ""]] : cuts(statement)
          end
        end

        def statements(node)
          body = node.children.last.children.last
          (body&.type == :BLOCK ? body.children : [body]).compact.reject { span(_1).none? }
        end

        def controller?(node)
          return false unless node.type == :CLASS && (name = node.children.first.children.last).end_with?("Controller")

          opened = @loaded.classes.select { _1.to_s.end_with?(name.name) }
          opened.any? && opened.all? { _1 < ActionController::Metal }
        end

        def ran?(node) = (node.first_lineno..node.last_lineno).any? { @loaded.called.key?(_1) }

        def inert?(node)
          case node.type
          when :DEFN then !ran?(node)
          when :ITER then inert?(node.children.first)
          when :FCALL, :VCALL
            MACROS.include?(node.children.first) && node.children.grep(NODE).all? { literal?(_1) }
          else false
          end
        end

        def literal?(node)
          node.type == :LAMBDA || (LITERALS.include?(node.type) && node.children.grep(NODE).all? { literal?(_1) })
        end

        # A call with the wrong arguments fails before the method begins, so its parameters stay.
        def signature(node)
          *names, scope = node.children
          [*names, scope.children[1]].map { _1.is_a?(NODE) ? @source[span(_1)] : _1.to_s.b }.join(" ")
        end

        def span(node) = offset(node.first_lineno, node.first_column)...offset(node.last_lineno, node.last_column)
        def offset(line, column) = @starts[line - 1] + column

        # Takes in the blank lines and comments before it. A heredoc's text comes there too, but ends in neither.
        def with_lead(statement, before)
          range = span(statement)
          start = before ? span(before).end : range.begin
          (@source[start...range.begin].match?(/\A(\s|;|#.*$)*+\z/n) ? start : range.begin)...range.end
        end
      end
    end
  end
end
