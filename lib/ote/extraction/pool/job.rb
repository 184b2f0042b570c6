# frozen_string_literal: true

require "json"
require "tmpdir"

module Ote
  class Extraction
    class Pool
      # Sidekiq's job for one handler. The worker never loads the application: each job boots the checkout anew.
      class Job
        Server.load_sidekiq
        include Sidekiq::Worker

        PASSED = %w[SEED MODE TRACER].freeze
        FIXED = { "JOBS" => "1", "FORCE" => "1", "JUDGE" => "none", "OTE_POOL" => nil, "SHARD" => nil }.freeze

        def self.server = @server ||= Server.new(ENV.fetch("OTE_POOL"))

        def perform(id)
          @id = id
          order = Job.server.get(id, :order) or return
          answer = Dir.mktmpdir("ote-job") { |dir| answer(order, dir) }
          Job.server.put(id, :answer, answer) if answer
        end

        private

        # Nil if the order was withdrawn, or if its process was killed. The extraction then sends the job again.
        def answer(order, dir)
          File.write("#{dir}/order.json", JSON.generate(order))
          status = run(order["variables"].slice(*PASSED).merge(FIXED, "HANDLER" => order["handler"]), dir)
          outcome(dir) if status&.exited?
        rescue SetupError => e
          { error: e.message }
        end

        def outcome(dir)
          return { parcel: JSON.parse(read("#{dir}/parcel.json")) } if File.exist?("#{dir}/parcel.json")

          { error: read("#{dir}/errors").lines.last(10).join.strip.delete_prefix("ote: ") }
        end

        # The process ends when its input is closed, as it is when this one dies.
        def run(variables, dir)
          IO.pipe do |lifeline, held|
            command = Launcher.command("ote:job", variables.merge("OTE_JOB" => dir))
            process = Process.detach(spawn(*command, in: lifeline, out: IO::NULL, err: "#{dir}/errors", pgroup: true))
            beat(dir) while (wanted = Job.server.has?(@id, :order)) && !process.join(0.5)
            process.value if wanted
          ensure
            held.close
            process&.join
          end
        end

        def beat(dir)
          counts = File.exist?("#{dir}/progress") ? read("#{dir}/progress").split.map(&:to_i) : []
          Job.server.put(@id, :beat, counts.size == 2 ? counts : [0, 0], Server::BEAT_SECONDS)
        end

        def read(path) = File.read(path, encoding: Encoding::UTF_8).scrub
      end
    end
  end
end
