# frozen_string_literal: true

module Ote
  # Something that a handler does with the database. Each has a policy of its own.
  # `name` is the extension's, and `key` is that of a handler's own file in the summary.
  Effect = Struct.new(:name, :key, :ending)

  # The three of them.
  class Effect
    READ = new(:read, :policy, ".sql")
    SHOW = new(:show, :shown, ".shown.sql")
    WRITE = new(:write, :writes, ".writes.sql")
    # Their files list each handler's own views, and are checked handler by handler.
    BY_HANDLER = [SHOW, WRITE].freeze
    ALL = [READ, *BY_HANDLER].freeze

    # By the end of its name.
    def self.of_file(path) = BY_HANDLER.find { path.end_with?(_1.ending) } || READ

    # Those of the other effects that lie beside a policy of reads.
    def self.beside(path) = BY_HANDLER.map { _1.location(path) }.select { File.file?(_1[:path]) }

    def path(policy = Output::POLICY) = "#{policy.delete_suffix(READ.ending)}#{ending}"

    # As the extension takes it.
    def location(policy = Output::POLICY) = { path: path(policy), effect: name }
  end
end
