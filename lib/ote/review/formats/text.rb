# frozen_string_literal: true

module Ote
  module Review
    class Formats
      # For a terminal.
      class Text < Document
        VERDICTS = { "allowed" => "allowed", "not_allowed" => "not allowed", "unknown" => "unknown" }.freeze
        UNKNOWN = "Ote found neither a proof that the other policy allows this view, nor an example that it does not."
        EXAMPLE = "This view tells these two databases apart, and no view of the other policy does:"
        CHANGE = "On this database, this statement makes a change that no statement of the other policy does:"
        PROVISO = "Views of the other policy do not count if they say:"
        HANDLERS = { handlers: "Handlers", covers: "It also covers what these read" }.freeze
        UNPRINTABLE = /[[:cntrl:]\u2028-\u202e\u2066-\u2069]/

        # Text from the application must not move the cursor, begin a line of its own or turn the line around.
        def self.printable(line) = line.scrub.gsub(UNPRINTABLE) { |character| character.dump[1..-2] }

        def self.example(view) = view[:effect] == "write" ? CHANGE : EXAMPLE

        # A line for each list of handlers that the view has. The block writes a name.
        def self.handlers(view, &)
          HANDLERS.filter_map { |key, label| "#{label}: #{view[key].map(&).join(", ")}" if view[key]&.any? }
        end

        def to_s
          lines = [*@listing.causes&.each_with_index&.flat_map { |cause, at| cause(Cause.new(**cause), at + 1) },
                   *@listing.sections.flat_map { |section| section(section) }, *@listing.notes, @listing.conclusion]
          lines.map { |line| "#{Text.printable(line).rstrip}\n" }.join
        end

        private

        def cause(cause, rank)
          lines = [*cause.effects, *cause.diff, *cause.facts(&:itself)]
          ["#{rank}. #{cause.heading(&:itself)}", *lines.map { "   #{_1}" }, ""]
        end

        def section(section)
          return [] if section.views.empty?

          allowed, others = section.views.partition { |view| view[:verdict] == "allowed" }
          blocks = [allowed.map { |view| heading(view) }, *others.map { |view| entry(view) }].reject(&:empty?)
          ["#{section.title}:", "", *blocks.flat_map { |block| [*indent(block), ""] }]
        end

        def heading(view) = "#{view[:id]}: #{VERDICTS.fetch(view[:verdict])} (#{view[:places].first})"

        def entry(view)
          example = view[:example] ? [Text.example(view), *indent(view[:example][:lines])] : [UNKNOWN]
          [heading(view), *indent([view[:sentence], *origin(view), *indent(view[:sql].lines(chomp: true)), *example])]
        end

        def origin(view)
          [*Text.handlers(view, &:itself),
           *view[:places].select(&:role).map { |place| "#{place}: #{place.role}" },
           *view[:approximations].map { |reason| "Approximation: #{reason}" },
           *view[:provisos].map { |reason| "#{PROVISO} #{reason}" }]
        end

        def indent(lines) = lines.map { |line| "  #{line}" }
      end
    end
  end
end
