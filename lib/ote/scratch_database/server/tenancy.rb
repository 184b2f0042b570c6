# frozen_string_literal: true

require "securerandom"

module Ote
  module ScratchDatabase
    class Server
      # The databases that one task has on a server. Their names share a token, on which the task holds a lock of the
      # server's. The lock ends with the task, so the next one can tell what a killed task has left.
      class Tenancy
        def initialize(server)
          @server = server
          @prefix = "#{(server.config["database"] || "test").to_s[0, 32]}_ote_"
          @token = SecureRandom.hex(4)
          @owner = Process.pid
          @count = 0
          @server.lock(admin, @token)
          (tokens - [@token]).each { |token| sweep(token) if @server.lock(admin, token) }
        end

        def owner? = Process.pid == @owner

        # Makes a database, and returns its name.
        def create(options = nil)
          name = "#{@prefix}#{@token}_#{Process.pid}_#{@count += 1}"
          options ||= @server.database_options(admin)
          admin.execute("CREATE DATABASE #{admin.quote_column_name(name)} #{options}")
          name
        rescue ActiveRecord::StatementInvalid => e
          advice = @server.missing_privilege(e, admin, @prefix) or raise SetupError, "#{refusal(e)} #{Choice::ADVICE}"
          raise SetupError, "#{refusal(e)} As an administrator, run: #{advice}"
        end

        def drop(name)
          @server.evict(admin, name)
          admin.execute("DROP DATABASE IF EXISTS #{admin.quote_column_name(name)}")
        end

        # A signal may have come in the middle of a statement, so this starts afresh.
        def close
          @admins.delete(@owner)&.disconnect!
          sweep(@token)
        end

        private

        def admin
          (@admins ||= {})[Process.pid] ||= @server.open(@server.home).tap { _1.execute("SELECT 1") }
        rescue ActiveRecord::ActiveRecordError, LoadError => e
          raise SetupError, "cannot connect to #{@server.title} with the test settings of config/database.yml " \
                            "(#{e.message.lines.first.strip}). Start the server, or mend them. #{Choice::ADVICE}"
        end

        def refusal(error) = "#{@server.title} will not make a scratch database (#{error.message.lines.first.strip})."
        def names = @server.databases(admin).grep(/\A#{Regexp.escape(@prefix)}\h{8}_\d+_\d+\z/)
        def tokens = names.map { |name| name[@prefix.size, 8] }.uniq

        # What another account has left may not be this one's to drop.
        def sweep(token)
          names.select { |name| name.start_with?("#{@prefix}#{token}_") }.each { |name| drop(name) }
        rescue ActiveRecord::StatementInvalid
          raise if token == @token
        end
      end
    end
  end
end
