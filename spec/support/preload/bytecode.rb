# frozen_string_literal: true

require "fileutils"

# Keeps Ote and the installed libraries compiled, since the specs boot Rails hundreds of times. Bootsnap would stop
# doing so as soon as Ote measures coverage.
module Bytecode
  CACHE = File.expand_path("../../../tmp/bytecode/#{RUBY_VERSION}", __dir__)
  LIB = File.expand_path("../../../lib", __dir__)

  def load_iseq(path)
    return unless path.start_with?("/usr/", LIB)

    cached = "#{CACHE}#{path}.#{File.mtime(path).to_f}"
    File.exist?(cached) ? load_from_binary(File.binread(cached)) : compile_file(path).tap { keep(_1, cached) }
  end

  private

  def keep(code, path)
    FileUtils.mkdir_p(File.dirname(path))
    File.binwrite("#{path}.#{Process.pid}", code.to_binary)
    File.rename("#{path}.#{Process.pid}", path)
  rescue RuntimeError, SystemCallError
    nil
  end
end

# The class undefines `load_iseq`, which would hide that of a module that it only extends.
RubyVM::InstructionSequence.singleton_class.prepend(Bytecode)
