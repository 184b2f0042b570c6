# frozen_string_literal: true

module Ote
  class Project
    # config/ote.rb, which is optional.
    module ConfigFile
      PATH = "config/ote.rb"

      class << self
        def load
          path = File.join(Source::ROOT, PATH)
          return unless File.exist?(path)

          Source.blame("#{PATH} does not load") do
            check_form(File.binread(path))
            Kernel.load(path)
          end
        end

        private

        # To Ruby, a file whose lines end in CR is one line, so a comment at its top would hide every setting.
        def check_form(bytes)
          raise SetupError, "#{PATH} is in UTF-16. Save it as UTF-8." if bytes.start_with?("\xFF\xFE".b, "\xFE\xFF".b)
          return if bytes.include?("\n") || !bytes.strip.include?("\r")

          raise SetupError, "#{PATH} has lines that end in CR alone. Save it with LF or CRLF."
        end
      end
    end
  end
end
