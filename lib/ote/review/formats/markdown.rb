# frozen_string_literal: true

module Ote
  module Review
    class Formats
      # For a pull request or a CI summary. Text from the application goes only into code, where it cannot become
      # markup, a link or a mention.
      class Markdown < Document
        def to_s
          notes = block("text", @listing.notes) if @listing.notes.any?
          sections = @listing.sections.flat_map { section(_1) }
          "#{["## Access policy", escape(@listing.conclusion), *notes, *sections].join("\n\n")}\n"
        end

        private

        def section(section)
          return [] if section.views.empty?

          allowed, others = section.views.partition { |view| view[:verdict] == "allowed" }
          list = allowed.map { |view| "- #{heading(view)}" }.join("\n") if allowed.any?
          ["### #{escape(section.title)}", *list, *others.flat_map { |view| entry(view) }]
        end

        def heading(view) = "#{code(view[:id])}: #{Text::VERDICTS.fetch(view[:verdict])} (#{code(view[:places].first)})"

        def entry(view)
          example = view[:example] ? [Text.example(view), block("text", view[:example][:lines])] : [Text::UNKNOWN]
          sql = block("sql", ["-- #{view[:sentence]}", *view[:sql].lines(chomp: true)])
          ["#### #{heading(view)}", sql, *origin(view).join("\n").presence, *example]
        end

        def origin(view)
          [*Text.handlers(view) { |name| code(name) }.map { |line| "- #{line}" },
           *view[:places].select(&:role).map { |place| "- #{code(place)}: #{code(place.role)}" },
           *view[:approximations].map { |reason| "- Approximation: #{code(reason)}" }]
        end

        def escape(text) = Text.printable(text).gsub(/[\\`*_\[\]<>&|~$#]/) { |mark| "\\#{mark}" }

        def code(subject)
          text = Text.printable(subject.to_s)
          [ticks(text, 1), text, ticks(text, 1)].join(text.include?("`") ? " " : "")
        end

        def block(language, lines)
          text = lines.map { |line| Text.printable(line) }.join("\n")
          "#{ticks(text, 3)}#{language}\n#{text}\n#{ticks(text, 3)}"
        end

        # More than the text has in a row.
        def ticks(text, least) = "`" * [least, *text.scan(/`+/).map { |run| run.size + 1 }].max
      end
    end
  end
end
