# frozen_string_literal: true

require "etc"
require "socket"
require "timeout"
require "tmpdir"
require "yaml"

# Real database servers on loopback, each started when it is first asked for.
# The account `app` may make scratch databases, and `guest` may not.
module Servers
  # What the two kinds share.
  class Server
    def initialize
      @dir = Dir.mktmpdir("ote-server")
      @port = TCPServer.open("127.0.0.1", 0) { |socket| socket.addr[1] }
      # Neither runs as root.
      @as = Process.uid.zero? ? Etc.getpwnam("nobody").then { { uid: _1.uid, gid: _1.gid } } : {}
      File.chown(@as[:uid], @as[:gid], @dir)
      start
    end

    # As config/database.yml.
    def config(username: "app", database: "app_test", **more)
      entry = { adapter:, host: "127.0.0.1", port: @port, username:, database:, **more }
      { "test" => entry.transform_keys(&:name) }.to_yaml
    end

    # The same, for an empty database that the application itself is to use.
    def fresh(database)
      query("DROP DATABASE IF EXISTS #{database}")
      query("CREATE DATABASE #{database} #{owned}")
      config(database:)
    end

    def scratch_databases = databases.grep(/_ote_/)

    def stop
      Process.kill(stop_signal, @pid)
      Process.wait(@pid)
      FileUtils.rm_rf(@dir)
    end

    private

    def start
      system(*initializer, **options, exception: true)
      @pid = spawn(*command, **options)
      Timeout.timeout(90) { sleep 0.1 until up? }
      accounts.each { |sql| query(sql) }
    end

    def options = { chdir: @dir, %i[out err] => File::NULL, pgroup: true, **@as }

    def up?
      query("SELECT 1")
    rescue StandardError
      false
    end
  end

  class Postgresql < Server
    QUIET = "-c client_min_messages=warning"

    def adapter = "postgresql"
    def databases = query("SELECT datname FROM pg_database").flatten

    def query(sql, database = "postgres")
      require "pg"
      PG.connect(host: "127.0.0.1", port: @port, user: "root", dbname: database, options: QUIET) { _1.exec(sql).values }
    end

    private

    def program(name) = Dir["/usr/lib/postgresql/*/bin/#{name}"].max || name

    def initializer
      [program("initdb"), "-D", "data", "-U", "root", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"]
    end

    def command = [program("postgres"), "-D", "data", "-F", "-h", "127.0.0.1", "-p", @port.to_s, "-k", @dir]
    def accounts = ["CREATE ROLE app LOGIN CREATEDB", "CREATE ROLE guest LOGIN"]
    def owned = "OWNER app"
    def stop_signal = :QUIT
  end

  class Mariadb < Server
    OPTIONS = %w[--innodb-log-file-size=4M --innodb-flush-log-at-trx-commit=0 --debug-no-sync
                 --innodb-flush-method=nosync --skip-name-resolve].freeze

    def adapter = "mysql2"
    def databases = query("SHOW DATABASES").flatten

    def query(sql, database = nil)
      require "mysql2"
      client = Mysql2::Client.new(host: "127.0.0.1", port: @port, username: "root", database:)
      client.query(sql, as: :array).to_a
    ensure
      client&.close
    end

    private

    def initializer
      %W[mariadb-install-db --no-defaults --datadir=#{@dir}/data --auth-root-authentication-method=normal
         --skip-test-db] + OPTIONS
    end

    def command
      [Dir["/usr/sbin/mariadbd"].first || "mariadbd", "--no-defaults", "--datadir=#{@dir}/data", "--port=#{@port}",
       "--socket=#{@dir}/socket", "--bind-address=127.0.0.1", *OPTIONS]
    end

    def accounts = ["CREATE USER app, guest", "GRANT ALL ON `app\\_%`.* TO app"]
    def owned = "CHARACTER SET utf8mb4"
    def stop_signal = :KILL
  end

  KINDS = { "PostgreSQL" => Postgresql, "MariaDB" => Mariadb }.freeze

  class << self
    def [](name) = (@running ||= {})[name] ||= KINDS.fetch(name).new
    def stop_all = @running&.each_value(&:stop)
  end
end
