# frozen_string_literal: true

require "rbconfig"

module Ote
  # What building the extension needs, and how to get it. This is loaded before the gem is installed.
  module Prerequisites
    OLDEST_RUST = "1.95"
    INSTALLERS = { "apt-get" => "sudo apt-get install", "dnf" => "sudo dnf install", "apk" => "apk add",
                   "pacman" => "sudo pacman -S", "brew" => "brew install" }.freeze
    # In the order of INSTALLERS.
    PACKAGES = {
      "Z3" => %w[libz3-dev z3-devel z3-dev z3 z3],
      "SQLite" => %w[libsqlite3-dev sqlite-devel sqlite-dev sqlite sqlite],
      "libclang" => %w[libclang-dev clang-devel clang-dev clang llvm],
      "pkg-config" => %w[pkg-config pkgconf-pkg-config pkgconf pkgconf pkgconf]
    }.freeze
    CLANG_FOLDERS = "{/usr/lib{,64}{,/*,/llvm*/lib},/usr/local/{,opt/llvm/}lib,/opt/homebrew/opt/llvm/lib," \
                    "/Library/Developer/CommandLineTools/usr/lib}"

    class << self
      # A sentence for each thing that is missing.
      def missing
        libraries = program("pkg-config") ? { "Z3" => "z3", "SQLite" => "sqlite3" } : {}
        lacking = libraries.reject { |_, name| system("pkg-config", "--exists", name) }.keys
        lacking << "pkg-config" if libraries.empty?
        lacking << "libclang" unless libclang?
        [*rust_advice, *lacking.map { |name| advice(name) }]
      end

      def advice(name)
        position = INSTALLERS.keys.index { |installer| program(installer) } || 0
        "#{name} is missing. Run: #{INSTALLERS.values[position]} #{PACKAGES.fetch(name)[position]}"
      end

      def cargo = program("cargo")

      # What makes Cargo build for the running Ruby. Without RUBY it would keep what it built for another.
      def variables
        found = { "RUBY" => RbConfig.ruby }
        # Ruby's own symbols are found when the extension is loaded.
        append(found, "RUSTFLAGS", "-C link-arg=-Wl,-undefined,dynamic_lookup") if RUBY_PLATFORM.include?("darwin")
        # Ruby includes <stdckdint.h> if its own compiler had one, and an older libclang has none. Only inline functions
        # use it, and they do without, so this defines the guard of the header that would include it.
        shim = File.join(RbConfig::CONFIG["rubyhdrdir"], "ruby/internal/stdckdint.h")
        append(found, "BINDGEN_EXTRA_CLANG_ARGS", "-DRBIMPL_STDCKDINT_H") if File.exist?(shim)
        found
      end

      private

      def append(variables, name, option) = variables.store(name, [*ENV.fetch(name, nil), option].join(" "))

      def rust_advice
        version = cargo && IO.popen([cargo, "--version"], err: IO::NULL, &:read)[/\d+\.\d+/]
        return if version && Gem::Version.new(version) >= Gem::Version.new(OLDEST_RUST)

        command = program("rustup") ? "rustup default stable && rustup update" : "curl -sSf https://sh.rustup.rs | sh"
        "Rust #{OLDEST_RUST} or later is missing. Run: #{command}"
      end

      def libclang?
        given = ENV.fetch("LIBCLANG_PATH", nil)
        File.file?(given.to_s) || Dir.glob("#{given || CLANG_FOLDERS}/libclang{,-[0-9]*}.{so,dylib}*").any?
      end

      # rustup's folder is on the PATH only in a login shell.
      def program(name)
        folders = [*ENV.fetch("PATH", "").split(File::PATH_SEPARATOR), "#{ENV.fetch("CARGO_HOME", "~/.cargo")}/bin"]
        folders.map { |folder| File.expand_path(name, folder) }.find { File.file?(_1) && File.executable?(_1) }
      end
    end
  end
end
