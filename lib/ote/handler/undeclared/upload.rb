# frozen_string_literal: true

require "tempfile"

module Ote
  class Handler
    class Undeclared
      # The file that a request has where the application takes one.
      module Upload
        # Tiny, and of two sizes. Most uploads are pictures, or may be.
        PICTURES = {
          "gif" => "R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAkQBADs=",
          "png" => "iVBORw0KGgoAAAANSUhEUgAAAAIAAAACCAAAAABX3VL4AAAAC0lEQVR42mNgAAEAAAYAAW0oEC8AAAAASUVORK5CYII="
        }.freeze

        class << self
          # Whether the key, as in `user[avatar]` or `post[files][]`, is the name of some model's attachment.
          def for?(name)
            key = Undeclared.last_key(name.delete_suffix("[]"))
            Schema::Catalog.models.any? { _1.try(:attachment_reflections)&.key?(key) }
          end

          # The `other` one shows that the user chooses its name, size and type.
          def build(other:)
            kind = other ? "png" : "gif"
            file = Dependencies.aside { Tempfile.new("upload", FileUtils.mkdir_p(dir).first, binmode: true) }
            file.write(PICTURES[kind].unpack1("m"))
            ActionDispatch::Http::UploadedFile.new(tempfile: file.tap(&:rewind), filename: "upload.#{kind}",
                                                   type: "image/#{kind}")
          end

          # Active Storage keeps its files there too. The task that first asks for it removes it.
          def dir = @dir ||= File.join(Ote.settings.output_dir, "uploads-#{Process.pid}")
        end
      end
    end
  end
end
