# frozen_string_literal: true

module Ote
  module Review
    # Writes a Listing in the format that FORMAT names, to the file that OUTPUT names or to standard output.
    class Formats
      # A subclass has `to_s`.
      class Document
        def initialize(listing)
          @listing = listing
        end
      end

      DOCUMENTS = { "text" => Text, "markdown" => Markdown, "json" => Json, "sarif" => Sarif }.freeze

      def initialize(name = ENV["FORMAT"].presence || "text", path = ENV["OUTPUT"].presence,
                     documents: DOCUMENTS)
        @format = documents.fetch(name.downcase) do
          raise SetupError, "FORMAT must be one of #{documents.keys.join(", ")}, not #{name.inspect}."
        end
        @path = path && File.expand_path(path, Source::ROOT)
        raise SetupError, "OUTPUT names #{path}, which holds the policy. Name another file." if policy?
      end

      # Keeps what the block prints out of a document on standard output. In text, it comes after the causes.
      def aside(&)
        return yield if @path
        return Console.holding(@held = [], &) if @format == Text

        on_standard_error(&)
      end

      def write(listing)
        text = @format.new(listing).to_s
        return Console.puts(*text.lines[...-1], *@held, text.lines.last) unless @path

        Output.new(File.dirname(@path)).write_files(File.basename(@path) => text)
        Console.puts listing.conclusion, "Wrote #{Source.relative(@path)}."
      end

      private

      def on_standard_error
        original = $stdout.dup
        $stdout.reopen($stderr)
        yield
      ensure
        $stdout.reopen(original)
      end

      def policy?
        [*Effect::ALL.map(&:path), Output::BROAD, Output::RETIRED].include?(@path && Source.relative(@path))
      end
    end
  end
end
