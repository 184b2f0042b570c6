# frozen_string_literal: true

RSpec.describe "The limits" do
  def application(actions, settings = "config.run_seconds = 5")
    Forum.application(**Requests.of(actions, base: "def me = @me ||= User.find(my_id)"),
                      "config/ote.rb" => "Ote.configure { |config| #{settings} }")
  end

  describe "on a run" do
    let(:hung) { /its executor hung for longer than run_seconds \(5\) on the input in tmp.ote.faults/ }

    it "hold while evidence is gathered, and the views are kept" do
      app = application({ longest: "if me.admin then me.notes.load; loop { sleep } end",
                          plain: "me.notes.load; loop { sleep } if my_id.instance_of?(Integer) && " \
                                 "caller.any?(/replayer/)" })
      expect(app.rake("ote:extract", "JOBS=2").status).to eq 3
      expect(app.summary.values).to all(include("status" => "partial", "warnings" => start_with(hung)))
      expect(%w[longest plain].map { app.views(_1) }).to all(include(/notes/))
    end

    it "hold in a replay and in a verification, but not at a breakpoint" do
      app = application({ page: "me; eval(File.read('later.rb'))" }).write("later.rb" => "")
      expect(app.rake("ote:extract").status).to eq 0
      replay = ["ote:replay", "VIEW=#{Gradebook.ids(app).first}"]
      app.write("later.rb" => "loop { sleep }")
      expect(app.rake(*replay)).to have_attributes(status: 3, stderr: hung)
      expect(app.rake("ote:verify")).to have_attributes(status: 3, stdout: hung)
      app.write("later.rb" => "Kernel.module_eval { def debugger = sleep(6) }; debugger")
      expect(app.rake(*replay)).to have_attributes(status: 0, stdout: /^Issued the query/)
    end
  end

  describe "on a view" do
    def ors(count) = "-- A comment\nSELECT * FROM roles WHERE #{(0..count).map { "id = #{_1}" }.join(" OR ")};"

    it "hold wherever a policy is read" do
      app = Gradebook.reviewable.write("other.sql" => ors(10_001), "db/policy.broad.sql" => ors(10_001))
      { %w[ote:compare POLICY=other.sql] => "other.sql", %w[ote:verify POLICY=other.sql] => "other.sql",
        %w[ote:prune] => "db/policy.broad.sql" }.each do |arguments, path|
        expect(app.rake(*arguments))
          .to have_attributes(status: 2, stderr: /\Aote: #{path}:2:1: this view has more than 10000 ANDs, ORs and/)
      end
    end

    it "hold for what an extraction writes" do
      long = Array.new(2).reduce("id") { |term, _| "max(#{[term].cycle(101).to_a.join(",")})" }
      app = application({ page: "me.notes.load; Team.where('#{long} > 0').load" }, "config.max_seconds = 20")
      expect(app.rake("ote:extract").status).to eq 3
      expect(app.summary["page"]["warnings"].first).to start_with("a view is left out")
      expect(app.views("page")).to include(/notes/).and(satisfy { _1.grep(/teams/).empty? })
    end
  end

  describe "on memory" do
    it "give a plain message" do
      app = Gradebook.reviewable.write("config/ote.rb" => <<~'RUBY')
        Ote::Native::Schema.prepend(Module.new do
          def check
            # Ruby aborts if it needs another page for objects, so it gets pages with room in them first.
            @pinned = Array.new(60_000) { "x" * (_1 % 601) }.each_slice(50).map(&:first)
            GC.start
            Process.setrlimit(:AS, File.read("/proc/self/status")[/VmSize:\s*(\d+)/, 1].to_i << 10)
            GC.disable
            hoard = []
            begin
              loop { hoard << String.new(capacity: 1 << 20) }
            rescue NoMemoryError
              # Enough for Ruby to go on, and too little for the solver to start.
              hoard.pop(2).each(&:clear)
              super
            end
          end
        end)
      RUBY
      expect(app.rake("ote:constraints")).to have_attributes(status: 3, stderr: /\Aote: memory ran out\. .*\n\z/)
    end
  end
end
