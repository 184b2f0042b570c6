# frozen_string_literal: true

module Ote
  module Review
    class Formats
      # For a pull request or a CI summary. Text from the application goes only into code, where it cannot become
      # markup, a link or a mention.
      class Markdown < Document
        # GitHub refuses a comment of more than 65,536 characters. The rest is room for a job's own words.
        MOST_BYTES = 60_000
        LONGEST_NOTE = 500
        MOST_NOTES = 20

        def to_s
          opening = ["## Access policy", escape(@listing.conclusion.truncate(10 * LONGEST_NOTE)), *notes]
          "#{[*opening, *fitting(parts, MOST_BYTES - opening.sum(&:bytesize))].join("\n\n")}\n"
        end

        private

        def parts = [*@listing.causes&.map { cause(Cause.new(**_1)) }, *@listing.sections.flat_map { section(_1) }]

        def notes
          lines = @listing.notes.first(MOST_NOTES).map { _1.truncate(LONGEST_NOTE) }
          lines << "and #{@listing.notes.size - MOST_NOTES} more" if @listing.notes.size > MOST_NOTES
          block("text", lines) if lines.any?
        end

        def fitting(all, room)
          kept = all.select { |part| part.bytesize + 2 <= room && (room -= part.bytesize + 2) }
          kept == all ? all : [*kept, "#{all.size - kept.size} more entries do not fit here. See `rake ote:check`."]
        end

        def cause(cause)
          facts = cause.effects.map { |sentence| prose(sentence) } + cause.facts { code(_1) }
          diff = block("diff", cause.diff) if cause.diff.any?
          ["### #{cause.heading { code(_1) }}", *diff, facts.map { "- #{_1}" }.join("\n")].join("\n\n")
        end

        # Outside its code, a sentence has only Ote's words and the names of tables and columns.
        def prose(sentence) = sentence.split("`").map.with_index { |part, n| n.odd? ? code(part) : escape(part) }.join

        def section(section)
          return [] if section.views.empty?

          allowed, others = section.views.partition { |view| view[:verdict] == "allowed" }
          ["### #{escape(section.title)}", *allowed.map { "- #{heading(_1)}" }, *others.map { entry(_1) }]
        end

        def heading(view) = "#{code(view[:id])}: #{Text::VERDICTS.fetch(view[:verdict])} (#{code(view[:places].first)})"

        def entry(view)
          example = view[:example] ? [Text.example(view), block("text", view[:example][:lines])] : [Text::UNKNOWN]
          sql = block("sql", ["-- #{view[:sentence]}", *view[:sql].lines(chomp: true)])
          folded = ["<details><summary>The view, its lines and an example</summary>", sql,
                    *origin(view).join("\n").presence, *example, "</details>"]
          [heading(view), *folded].join("\n\n")
        end

        def origin(view)
          [*Text.handlers(view) { |name| code(name) }.map { |line| "- #{line}" },
           *view[:places].select(&:role).map { |place| "- #{code(place)}: #{code(place.role)}" },
           *view[:approximations].map { |reason| "- Approximation: #{code(reason)}" },
           *view[:provisos].map { |reason| "- #{Text::PROVISO} #{code(reason)}" }]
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
