# frozen_string_literal: true

require "bundler"
require "English"
require "json"

# A copy of Debian's Redmine in tmp/redmine. The package is unpacked, not installed, since installing it sets up a site.
module RedmineCopy
  EXAMPLE = File.expand_path("../examples/redmine", __dir__)
  ROOT = File.expand_path("../tmp/redmine", __dir__)
  DOWNLOAD = "#{ROOT}-download".freeze
  DEPENDS = File.join(ROOT, "debian-depends")
  OPTIONS = %w[HANDLER JOBS SEED MODE DATABASES TRACER FORCE ROUNDS].freeze
  PATHS = %w[POLICY OTE_PATH].freeze

  class << self
    include FileUtils

    def prepare
      unpack unless File.exist?(DEPENDS)
      cp_r "#{EXAMPLE}/overlay/.", ROOT
      copy_example
      install_gems
      migrate unless File.exist?(File.join(ROOT, "db/schema.rb"))
    end

    def extract = run("ote:extract")

    def ruby(script) = bundle("exec", "ruby", script) || exit($CHILD_STATUS.exitstatus || 3)

    # With HANDLER set, extraction leaves db/policy.sql alone, so each handler is checked against its own policy.
    def verify
      return run("ote:verify") if ENV.fetch("HANDLER", "").empty? || !ENV.fetch("POLICY", "").empty?

      JSON.load_file("#{ROOT}/tmp/ote/summary.json").fetch("handlers").each do |handler|
        run("ote:verify", "HANDLER=#{handler["name"]}", "POLICY=#{handler["policy"]}")
      end
    end

    private

    # Exits with the task's own status, which tells a finding from a failure.
    def run(*arguments)
      bundle("exec", "rake", *arguments) or exit($CHILD_STATUS.exitstatus || 3)
    end

    def unpack
      rm_rf [ROOT, DOWNLOAD]
      package = download
      system("dpkg-deb", "--extract", package, DOWNLOAD) or stop("cannot unpack #{package}")
      mv "#{DOWNLOAD}/usr/share/redmine", ROOT
      # These are links into /etc and /var, which must not be written through.
      rm_f(%w[Gemfile.lock config/database.yml instances].map { File.join(ROOT, _1) })
      mkdir_p "#{ROOT}/instances/default/log"
      File.write(DEPENDS, IO.popen(["dpkg-deb", "--field", package, "Depends"], &:read))
      rm_rf DOWNLOAD
    end

    def download
      mkdir_p DOWNLOAD
      fetch = -> { system("apt-get", "download", "-qq", "-o", "APT::Sandbox::User=root", "redmine", chdir: DOWNLOAD) }
      fetch.call or (apt_get("update") && fetch.call) or stop("cannot get Debian's redmine package with apt-get")
      Dir["*.deb", base: DOWNLOAD].map { File.join(DOWNLOAD, _1) }.first
    end

    def copy_example
      %w[config/ote.rb spec/ote/handlers_spec.rb].each do |path|
        stop("examples/redmine/#{path} is missing") unless File.exist?(File.join(EXAMPLE, path))
        mkdir_p File.dirname(File.join(ROOT, path))
        cp File.join(EXAMPLE, path), File.join(ROOT, path)
      end
    end

    def install_gems
      return if bundle("check", out: IO::NULL, err: IO::NULL)

      rm_f File.join(ROOT, "Gemfile.lock")
      return if bundle("install", "--local", out: IO::NULL, err: IO::NULL)

      gems = File.read(DEPENDS).split(",").map(&:strip).grep(/\Aruby-/).join(", ")
      warn "apps:redmine: installing Redmine's gems"
      (apt_get("update") && apt_get("satisfy", "--no-install-recommends", gems)) or stop("cannot install #{gems}")
      bundle("install", "--local", "--quiet") or stop("cannot resolve Redmine's gems; run bin/setup first")
    end

    # The package has migrations but no schema file.
    def migrate
      warn "apps:redmine: migrating, to write db/schema.rb"
      rm_f File.join(ROOT, "db/test.sqlite3")
      bundle("exec", "rake", "db:migrate", "VERBOSE=false") or stop("Redmine's migrations failed")
    end

    def apt_get(*arguments)
      sudo = Process.uid.zero? ? [] : ["sudo"]
      system(*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", *arguments, out: IO::NULL)
    end

    # Options given as arguments to rake are not in the original environment.
    def bundle(*arguments, **options)
      environment = ENV.slice(*OPTIONS).merge(
        ENV.slice(*PATHS).reject { |_, path| path.empty? }.transform_values { File.expand_path(_1) },
        "BUNDLE_GEMFILE" => File.join(ROOT, "Gemfile"), "RAILS_ENV" => "test", "DATABASE_URL" => nil, "SCHEMA" => nil
      )
      Bundler.with_original_env { system(environment, "bundle", *arguments, chdir: ROOT, **options) }
    end

    def stop(message)
      warn "apps:redmine: #{message}"
      exit 2
    end
  end
end

namespace :apps do
  desc "Prepare a copy of Debian's Redmine in tmp/redmine"
  task("redmine:prepare") { RedmineCopy.prepare }

  desc "Extract and verify Redmine's policy in tmp/redmine (HANDLER=, JOBS=, SEED=, MODE=, DATABASES=, POLICY=)"
  task redmine: "redmine:prepare" do
    RedmineCopy.extract
    RedmineCopy.verify
  end
end
