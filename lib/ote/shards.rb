# frozen_string_literal: true

require_relative "shard"
require_relative "suite"

module Ote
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
      stored = files.to_h { |shard, path| [shard, shard.read(path)] }
      check_code(stored)
      parcels = stored.values.pluck("parcels").reduce(:merge)
      check_handlers(handlers.map(&:name) - parcels.keys)
      yield
      handlers.map { |handler| Parcel.unpack(handler, parcels[handler.name], @settings) }
    end

    private

    def files
      paths = Dir.glob("**/*.json", base: @dir).select { Shard::FILE.match?(File.basename(_1)) }
      found = paths.map { File.join(@dir, _1) }.group_by { File.basename(_1) }
      shards = expected(found.keys)
      missing = shards.reject { found.key?(_1.file) }
      refuse("#{place} lacks #{"shard".pluralize(missing.size)} #{missing.to_sentence}") if missing.any?
      shards.index_with { |shard| only(found[shard.file]) }
    end

    def expected(names)
      counts = names.map { _1[Shard::FILE, 2].to_i }.uniq.sort - [0]
      refuse("#{place} has no shards. Run `rake ote:extract SHARD=1/2` and the rest, and gather them") if counts.empty?
      refuse("#{place} has shards of #{counts.join(" and of ")}. Delete the old ones") if counts.many?
      (1..counts.first).map { Shard.new(_1, counts.first) }
    end

    def only(paths)
      other = paths.find { !FileUtils.identical?(_1, paths.first) } or return paths.first
      refuse("#{Source.relative("#{paths.first} and #{other}")} differ. Delete the old one")
    end

    def check_code(stored)
      code = Suite.run { @project.fingerprint.code }
      stored.each do |shard, body|
        difference = Fingerprint.difference(code, body["code"]) or next
        refuse("shard #{shard} was made from different code: #{difference} changed. Run it again")
      end
      @tracer, other = stored.values.pluck("tracer").uniq
      refuse("the shards ran different tracers. Give them all one TRACER") if other
    end

    def check_handlers(missing)
      return if missing.empty?

      refuse("no shard explored #{missing.first(5).to_sentence}. " \
             "Run the shards again, each with the same #{Source.relative(@settings.output_dir)}/#{Timings::FILE}")
    end

    def place = Source.relative(@dir)
    def refuse(why) = raise(SetupError, "the shards cannot be merged: #{why}.")
  end
end
