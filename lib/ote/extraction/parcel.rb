# frozen_string_literal: true

module Ote
  class Extraction
    # All that exploring a handler has left, as data for JSON, so that it can go to another machine.
    module Parcel
      class << self
        def pack(handler, result, settings)
          files = paths(handler, settings).transform_values { [File.binread(_1)].pack("m0") if File.file?(_1) }
          { "result" => result.dump, "files" => files }
        end

        # Returns the result.
        def unpack(handler, parcel, settings)
          paths(handler, settings).each do |kind, path|
            bytes = parcel.fetch("files")[kind]&.unpack1("m0") or next FileUtils.rm_f(path)
            Output.new(File.dirname(path)).write_files(File.basename(path) => bytes)
          end
          Result.parse(parcel.fetch("result"))
        end

        private

        def paths(handler, settings)
          { "evidence" => Evidence.path(handler, settings), "transcripts" => Evidence.transcripts(handler, settings),
            "checkpoint" => Checkpoints.path(handler, settings) }
        end
      end
    end
  end
end
