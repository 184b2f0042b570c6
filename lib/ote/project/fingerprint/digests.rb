# frozen_string_literal: true

require "digest"
require "json"

module Ote
  class Project
    class Fingerprint
      # Digests of data and of files. A file's name may be relative to the root.
      module Digests
        class << self
          def of(data) = Digest::SHA256.hexdigest(data.is_a?(String) ? data : JSON.generate(plain(data)))[0, 32]

          def read(name)
            path = File.expand_path(name, Source::ROOT)
            Dependencies.aside { File.binread(path) if File.file?(path) }
          rescue SystemCallError
            nil
          end

          private

          # As bytes, so that neither the locale nor an odd byte matters.
          def plain(data)
            return data.to_a.map { plain(_1) } if data in Array | Hash

            data.is_a?(String) ? data.unpack1("H*") : data
          end
        end
      end
    end
  end
end
