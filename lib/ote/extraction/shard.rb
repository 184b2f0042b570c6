# frozen_string_literal: true

require "digest"
require "json"

module Ote
  class Extraction
    # One of several parts of an extraction, as SHARD names it.
    class Shard
      FORMAT = 1
      FILE = /\A(\d+)-of-(\d+)\.json\z/

      attr_reader :number, :count

      def self.parse(text)
        number, count = text.scrub.strip.match(%r{\A(\d{1,4})/(\d{1,4})\z})&.captures&.map(&:to_i)
        return new(number, count) if number&.between?(1, count)

        raise SetupError, "SHARD must be as in 2/8, with the first number from 1 up to the second, not #{text.inspect}."
      end

      def initialize(number, count)
        @number = number
        @count = count
      end

      def to_s = "#{number}/#{count}"
      def file = "#{number}-of-#{count}.json"

      # Each handler, from the longest down, goes to the shard that has least to do so far.
      def select(handlers, timings)
        loads = Array.new(count, 0.0)
        own = timings.longest_first(handlers).select do |handler|
          least = loads.index(loads.min)
          loads[least] += timings.of(handler)
          least + 1 == number
        end
        handlers & own
      end

      # Its older file must not pass for that of a run that fails, and those of another count cannot be merged with it.
      def clear(dir)
        stale = Dir.glob("*.json", base: dir).grep(FILE).select { _1 == file || _1[FILE, 2].to_i != count }
        FileUtils.rm_f(stale.map { File.join(dir, _1) })
      end

      def write(project, handlers, results)
        settings = project.settings
        parcels = handlers.zip(results).to_h { |it, result| [it.name, Parcel.pack(it, result, settings)] }
        body = JSON.generate({ shard: to_s, code: project.fingerprint.steady_code, tracer: Extension.tracer,
                               parcels: })
        Output.new(settings.shards_dir).write_files(file => sealed(body))
      end

      def read(path)
        heading, body = File.read(path, encoding: Encoding::UTF_8).scrub.lines(chomp: true)
        stored = JSON.parse(checked(path, heading.to_s, body.to_s))
        stored["shard"] == to_s ? stored : damaged(path)
      rescue SystemCallError
        damaged(path)
      end

      private

      # The first line has the format and a digest of the second.
      def sealed(body) = %({"format":#{FORMAT},"sha256":"#{Digest::SHA256.hexdigest(body)}","body":\n#{body}\n}\n)

      def checked(path, heading, body)
        format, digest = heading.match(/\A\{"format":(\d+),"sha256":"(\h+)"/)&.captures
        raise SetupError, "#{Source.relative(path)} has format #{format}. Upgrade Ote." if format.to_i > FORMAT

        digest == Digest::SHA256.hexdigest(body) ? body : damaged(path)
      end

      def damaged(path) = raise(SetupError, "#{Source.relative(path)} is damaged. Run SHARD=#{self} again.")
    end
  end
end
