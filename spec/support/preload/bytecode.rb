# frozen_string_literal: true

require "fileutils"

# Keeps Ote and the installed libraries compiled, since the specs boot Rails hundreds of times. Bootsnap's cache
# would count as something that the application reads.
module Bytecode
  CACHE = FileUtils.mkdir_p(File.expand_path("../../../tmp/bytecode/#{RUBY_VERSION}", __dir__)).first
  FOLDERS = ["/usr/", RbConfig::CONFIG["rubylibprefix"], *Gem.path, File.expand_path("../../../lib", __dir__)].freeze
  # As they are before Ote watches them, or the cache would be a dependency of the application.
  MTIME, EXIST, READ, WRITE, RENAME = %i[mtime exist? binread binwrite rename].map { File.method(_1) }

  def load_iseq(path)
    return unless path.start_with?(*FOLDERS)

    cached = "#{CACHE}/#{path.tr("/", "%")}.#{MTIME.call(path).to_f}"
    EXIST.call(cached) ? load_from_binary(READ.call(cached)) : compile_file(path).tap { keep(_1, cached) }
  end

  private

  def keep(code, path)
    WRITE.call("#{path}.#{Process.pid}", code.to_binary)
    RENAME.call("#{path}.#{Process.pid}", path)
  rescue RuntimeError, SystemCallError
    nil
  end
end

# The class undefines `load_iseq`, which would hide that of a module that it only extends.
RubyVM::InstructionSequence.singleton_class.prepend(Bytecode)
