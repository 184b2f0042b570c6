# frozen_string_literal: true

module Ote
  class Extraction
    # The files that the shards of one extraction have left, anywhere under one folder.
    class Shards
      # The one that the shards ran.
      attr_reader :tracer

      def initialize(project)
        @project = project
        @settings = project.settings
        @dir = @settings.shards_dir
      end

      # Checks all of them before it unpacks any.
      def results(handlers)
        stored = present.index_with { |shard| shard.read(only(found[shard.file])) }
        check_code(stored)
        parcels = parcels(stored.values, handlers.map(&:name))
        yield
        handlers.zip(parcels).map { |handler, parcel| Parcel.unpack(handler, parcel, @settings) }
      end

      private

      def present
        shards = expected
        missing = shards.reject { found.key?(_1.file) }
        refuse("#{place} lacks #{"shard".pluralize(missing.size)} #{missing.to_sentence}") if missing.any?
        shards
      end

      # By name.
      def found
        @found ||= Dir.glob("**/*.json", base: @dir).map { File.join(@dir, _1) }.group_by { File.basename(_1) }
                      .select { |name, _| Shard::FILE.match?(name) }
      end

      def counts = found.keys.map { _1[Shard::FILE, 2].to_i }.uniq.sort - [0]

      def expected
        count, *others = counts
        refuse("#{place} has no shards. Run `rake ote:extract SHARD=1/2` and the rest, and gather them") unless count
        refuse("#{place} has shards of #{counts.join(" and of ")}. Delete the old ones") if others.any?
        (1..count).map { Shard.new(_1, count) }
      end

      def only(paths)
        other = paths.find { !FileUtils.identical?(_1, paths.first) } or return paths.first
        refuse("#{Source.relative("#{paths.first} and #{other}")} differ. Delete the old one")
      end

      def check_code(stored)
        code = Handler::Suite.run { @project.fingerprint.code }
        stored.each do |shard, body|
          difference = Project::Fingerprint.difference(code, body["code"]) or next
          refuse("shard #{shard} was made from different code: #{difference} changed. Run it again")
        end
        @tracer, other = stored.values.pluck("tracer").uniq
        refuse("the shards ran different tracers. Give them all one TRACER") if other
      end

      def parcels(bodies, names)
        parcels = bodies.pluck("parcels").reduce(:merge)
        missing = names - parcels.keys
        return parcels.values_at(*names) if missing.empty?

        refuse("no shard explored #{missing.first(5).to_sentence}. " \
               "Run the shards again, each with the same #{Source.relative(@settings.output_dir)}/#{Timings::FILE}")
      end

      def place = Source.relative(@dir)
      def refuse(why) = raise(SetupError, "the shards cannot be merged: #{why}.")
    end
  end
end
