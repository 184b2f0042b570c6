# frozen_string_literal: true

RSpec.describe "Enforcement, on rows that break the models' rules", :many_runs do
  { "SQLite" => nil, "PostgreSQL" => "PostgreSQL", "MariaDB" => "MariaDB" }.each do |name, server|
    it "returns nothing on #{name} that the views do not determine" do
      expect(RandomEnforcement.run(server, seed: ENV.fetch("SEED", "1")))
        .to match("leaks" => [], "allowed" => be > 60, "refuted" => be > 100)
    end
  end
end
